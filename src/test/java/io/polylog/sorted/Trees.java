package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;

/** Makes trees with leaves of any capacity, and checks their invariants. */
final class Trees {
    private Trees() {}

    static Tree tree(int capacity) {
        return new Tree(new Order(null), capacity);
    }

    static <K, V> ChromaticTreeMap<K, V> mapOn(Tree tree) {
        return new ChromaticTreeMap<>(new Range<K, V>(tree));
    }

    /** Maps each key to itself. */
    static ChromaticTreeMap<Integer, Integer> filled(Tree tree, IntStream keys) {
        ChromaticTreeMap<Integer, Integer> map = mapOn(tree);
        keys.forEach(key -> map.put(key, key));
        return map;
    }

    /** Returns a tree of the first {@code size} even numbers. */
    static Tree evens(int capacity, int size) {
        Tree tree = tree(capacity);
        filled(tree, IntStream.range(0, size).map(i -> 2 * i));
        return tree;
    }

    /** Asserts all that holds at rest. */
    static void assertRedBlack(Tree tree) {
        assertEquals(0, assertChromatic(tree), "violations");
    }

    /** Asserts all that holds even while cleanup is owed, and returns the number of violations. */
    static int assertChromatic(Tree tree) {
        assertEquals(1, root(tree).weight, "weight of the root");
        Census census = new Census(tree);
        census.visit(root(tree), tree.entry(), null, null);
        assertEquals(census.entries, tree.size(), "size");
        return census.violations;
    }

    static Node root(Tree tree) {
        return tree.entry().left();
    }

    static int height(Node node) {
        return node instanceof Branch branch ? 1 + Math.max(height(branch.left()), height(branch.right())) : 0;
    }

    private static final class Census {
        final Tree tree;
        long entries;
        int violations;

        Census(Tree tree) {
            this.tree = tree;
        }

        /** Checks a subtree whose keys must be in [low, high), and returns the weight of its paths. */
        int visit(Node node, Branch parent, Object low, Object high) {
            assertTrue(node.weight >= 0, "negative weight");
            violations += node.weight > 1 || node.weight + parent.weight == 0 ? 1 : 0;
            if (tree.isCurrent(node)) {
                assertTrue(node.isOpen(), "a final node of this generation is in the tree");
                assertTrue(tree.isCurrent(parent), "an older node holds a newer one");
            } else {
                assertFalse(node.state() instanceof Seal.Tombstone && node != Leaf.EMPTY, "a dead leaf is in the tree");
            }
            if (node instanceof Branch branch) {
                Node edge = branch.right();
                while (edge instanceof Branch lower) {
                    edge = lower.left();
                }
                assertSame(Run.key(((Leaf) edge).run(), 0), branch.key, "routing key");
                assertBetween(low, branch.key, high);
                int below = visit(branch.left(), branch, low, branch.key);
                assertEquals(below, visit(branch.right(), branch, branch.key, high), "weights of two paths");
                return below + node.weight;
            }
            Object[] run = ((Leaf) node).run();
            int size = Run.size(run);
            assertTrue(node.weight > 0, "red leaf");
            assertTrue(size < 2 * tree.capacity && (size > 0 || parent.isEntry()), "size of a leaf");
            for (int i = 0; i < size; i++) {
                assertBetween(low, Run.key(run, i), i + 1 < size ? Run.key(run, i + 1) : high);
            }
            entries += size;
            return node.weight;
        }

        void assertBetween(Object low, Object key, Object high) {
            assertTrue(low == null || tree.order.compare(low, key) <= 0, "key too low");
            assertTrue(high == null || tree.order.compare(key, high) < 0, "key too high");
        }
    }
}

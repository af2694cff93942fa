package io.polylog.sorted;

import io.polylog.testing.Effort;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Test;

/** Lincheck's model checker, against TreeMap, on leaves so small that most updates change the tree's shape. */
public class LinearizabilityTest {
    @Param(name = "key", gen = IntGen.class, conf = "1:6")
    public abstract static class Operations {
        private final NavigableMap<Integer, Integer> map;

        Operations(NavigableMap<Integer, Integer> map) {
            this.map = map;
            IntStream.of(1, 3, 4, 6).forEach(key -> map.put(key, key));
        }

        @Operation
        public Integer put(@Param(name = "key") int key) {
            return map.put(key, -key);
        }

        @Operation
        public Integer remove(@Param(name = "key") int key) {
            return map.remove(key);
        }

        @Operation
        public Integer merge(@Param(name = "key") int key) {
            return map.merge(key, 1, Integer::sum);
        }

        @Operation
        public Integer get(@Param(name = "key") int key) {
            return map.get(key);
        }

        @Operation
        public Integer higher(@Param(name = "key") int key) {
            return map.higherKey(key);
        }

        @Operation
        public Integer floor(@Param(name = "key") int key) {
            return map.floorKey(key);
        }

        @Operation
        public Map.Entry<Integer, Integer> pollLast() {
            return map.pollLastEntry();
        }

        @Operation
        public Map.Entry<Integer, Integer> pollAbove(@Param(name = "key") int key) {
            return map.tailMap(key, false).pollFirstEntry();
        }
    }

    public static class Model extends Operations {
        public Model() {
            super(new TreeMap<>());
        }
    }

    public static class PapersTree extends Operations {
        public PapersTree() {
            super(Trees.mapOn(Trees.tree(1)));
        }
    }

    public static class SmallLeaves extends Operations {
        public SmallLeaves() {
            super(Trees.mapOn(Trees.tree(3)));
        }
    }

    private static void check(Class<?> subject) {
        // Lincheck's cost grows with the square of the objects allocated, so scenarios are short.
        Effort.modelChecking(2, 30)
                .threads(2)
                .actorsBefore(0)
                .actorsAfter(1)
                .sequentialSpecification(Model.class)
                .check(subject);
    }

    @Test
    void withOneEntryALeaf() {
        check(PapersTree.class);
    }

    @Test
    void withLeavesThatSplitAndJoin() {
        check(SmallLeaves.class);
    }
}

package io.polylog.cluster;

import io.polylog.cluster.Version.Pair;
import java.util.ArrayList;
import java.util.List;

/** Section 6.2: one epoch's bounded max array, {@code low[h]}, in O(depth) round trips. */
record BoundedMaxArray(Registers registers, int depth) {
    /*
     * The left side is a tree of switches over the low `depth` bits of a number, with its nodes numbered as in a
     * binary heap. A set switch means that the maximum lies to the right. Every node also has a max register, `second`,
     * down which scans drag the right side.
     *
     * Within an epoch all numbers of a side have the same high bits, so whole versions are stored and nothing needs
     * to be put together again. A leaf has no switch; its register holds the version, and so the view, that it stands
     * for.
     */

    private static final int ROOT = 1;
    private static final Version SET = Version.of(1);

    /** Lines 19 to 21 of Algorithm 4: writes both sides, then scans. */
    Pair writeAndScan(Version left, Version right) {
        writeLeft(left);
        int node = ROOT;
        Version second = right;
        for (int level = 0; level < depth; level++) {
            // Before the switch is read. At the root this is also the write of the right side.
            second = registers.update(secondKey(node), second);
            if (registers.read(switchKey(node)).number() == 0) {
                node = 2 * node;
            } else {
                // Again after the switch, to include whatever the scans that went left have seen.
                second = registers.read(secondKey(node));
                node = 2 * node + 1;
            }
        }
        second = registers.update(secondKey(node), second);
        return new Pair(node == leafOf(left) ? left : registers.read(switchKey(node)), second);
    }

    private void writeLeft(Version value) {
        int leaf = leafOf(value);
        List<Integer> path = new ArrayList<>();
        for (int level = 0; level < depth; level++) {
            path.add(switchKey(leaf >> (depth - level)));
        }
        // Switches are never cleared, so a collect is as good as reading them from the top down: those found clear
        // were clear when it began, and those found set are set when it ends.
        List<Version> switches = registers.collect(path);
        List<Integer> toSet = new ArrayList<>();
        for (int level = 0; level < depth; level++) {
            boolean turnsRight = ((leaf >> (depth - level - 1)) & 1) == 1;
            boolean isSet = switches.get(level).number() != 0;
            if (isSet && !turnsRight) {
                break; // A greater value is there, but it may not have set the switches above.
            }
            if (turnsRight && !isSet) {
                toSet.add(path.get(level));
            }
        }
        if (!toSet.isEmpty()) {
            registers.store(switchKey(leaf), value);
        }
        // From the bottom up and one at a time, so that a scan that follows a switch finds the rest in place.
        for (int i = toSet.size() - 1; i >= 0; i--) {
            registers.store(toSet.get(i), SET);
        }
    }

    private int leafOf(Version value) {
        int firstLeaf = 1 << depth;
        return firstLeaf + (int) (value.number() & (firstLeaf - 1));
    }

    private static int switchKey(int node) {
        return 2 * node;
    }

    private static int secondKey(int node) {
        return 2 * node + 1;
    }
}

package io.polylog.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import java.util.Collection;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jol.info.GraphLayout;

/** Memory measurements. */
public final class Heap {
    private Heap() {}

    /** Returns the size of everything reachable from the roots. It does not see what a thread's stack holds. */
    public static long reachableBytes(Object... roots) {
        return GraphLayout.parseInstance(roots).totalSize();
    }

    /** Returns the live heap, stacks' referents included, to within some hundred kilobytes. Costs a full collection. */
    public static long liveBytes() {
        System.gc();
        // As the collection left it: the current usage would count whole allocation buffers.
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum();
    }

    /** Asserts that nothing strongly holds any of the referents. */
    public static void assertCollected(Collection<? extends Reference<?>> references) {
        long held = references.size();
        for (int round = 0; round < 20 && held > 0; round++) {
            // The JVM lets go of a thread, and of what its stack held, a little after it has ended.
            LockSupport.parkNanos(references, round * 10_000_000L);
            System.gc();
            held = references.stream().filter(each -> !each.refersTo(null)).count();
        }
        assertTrue(held == 0 && !references.isEmpty(), held + " of " + references.size() + " objects are still held");
    }
}

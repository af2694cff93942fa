package io.polylog.queue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import io.polylog.testing.Effort;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Spliterator;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The parts of the contract that Guava's suite leaves open. */
class WaitFreeQueueTest {
    private final WaitFreeQueue<String> queue = new WaitFreeQueue<>(List.of("a", "b", "a"));

    @Test
    void badArgumentsChangeNothing() {
        assertThrows(NullPointerException.class, () -> queue.addAll(Arrays.asList("c", null)));
        assertThrows(NullPointerException.class, () -> queue.drainTo(null));
        assertThrows(NullPointerException.class, () -> new WaitFreeQueue<>(Arrays.asList("c", null)));
        assertThrows(IllegalArgumentException.class, () -> queue.drainTo(queue));
        WaitFreeQueue<String> same = queue;
        assertThrows(IllegalArgumentException.class, () -> queue.addAll(same));
        assertThrows(UnsupportedOperationException.class, () -> queue.drainTo(List.of()));
        assertEquals(0, queue.drainTo(new ArrayList<>(), -1));
        assertEquals("[a, b, a]", queue.toString());
    }

    @Test
    void aDrainMayFailAnyNumberOfTimes() {
        for (int failures = 0; failures < 200; failures++) {
            assertThrows(UnsupportedOperationException.class, () -> queue.drainTo(List.of()));
            queue.offer("c");
        }
        assertEquals(203, queue.toArray().length);
        assertTrue(queue.remove("b"));
    }

    @Test
    void aThrowingFilterLeavesTheQueueWorking() {
        assertThrows(ArithmeticException.class, () -> queue.removeIf(element -> 1 / "b".compareTo(element) > 0));
        assertEquals(List.of("b", "a"), List.copyOf(queue));
    }

    @Test
    void aStaleIteratorRemovesItsOwnElementAndNoEqualOne() {
        Iterator<String> iterator = queue.iterator();
        assertEquals("a", iterator.next());
        queue.poll();
        iterator.remove();
        assertEquals(List.of("b", "a"), List.copyOf(queue));
    }

    @Test
    @SuppressWarnings("ModifyCollectionInEnhancedForLoop")
    void aLoopThatAddsToAQueueOfOneEnds() {
        for (Queue<String> single : List.<Queue<String>>of(new WaitFreeQueue<>(), new ParkingQueue<>())) {
            single.add("a");
            for (String element : single) {
                assertTrue(single.add(element) && single.size() == 2);
            }
        }
    }

    @Test
    void aSpliteratorBindsLate() {
        Queue<String> late = new WaitFreeQueue<>();
        Stream<String> stream = late.stream();
        late.add("a");
        assertEquals(List.of("a"), stream.toList());
    }

    @Test
    void twoFailedDrainsMayComeBackInEitherOrder() {
        for (int first = 0; first < 2; first++) {
            QueueCore core = new QueueCore(Settings.DEFAULT);
            Edits.append(core, new Object[] {0, 1, 2});
            List<Edits.Run> runs = List.of(Edits.removeFirst(core, 1), Edits.removeFirst(core, 1));
            Edits.putBack(core, runs.get(first));
            Edits.putBack(core, runs.get(1 - first));
            List<Object> seen = new ArrayList<>();
            new Scan(core).forEach(seen::add);
            assertEquals(List.of(1 - first, first, 2), seen);
        }
    }

    @Test
    void aScanOfAThinnedQueueAllocatesNothingForEachElement() {
        Queue<Integer> thinned =
                new WaitFreeQueue<>(IntStream.range(0, 20_000).boxed().toList());
        thinned.removeIf(element -> element % 2 == 0);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long bytes = 0;
        // The first rounds link method handles.
        for (int round = 0; round < 4; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            assertFalse(thinned.contains(0));
            for (Integer element : thinned) {
                assertNotNull(element);
            }
            bytes = threads.getCurrentThreadAllocatedBytes() - before;
        }
        // Each array costs a few dozen bytes.
        assertTrue(bytes < thinned.size(), bytes + " bytes");
    }

    @Test
    void anIteratorReadsAheadWhenItIsMade() {
        Iterator<String> iterator = queue.iterator();
        queue.clear();
        assertEquals("a", iterator.next());
        assertFalse(iterator.hasNext());
    }

    @Test
    void theSpliteratorIsConcurrentAndSplits() {
        List<Integer> elements = IntStream.range(0, 10_000).boxed().toList();
        WaitFreeQueue<Integer> numbers = new WaitFreeQueue<>(elements);
        Spliterator<Integer> spliterator = numbers.spliterator();
        assertEquals(Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT, spliterator.characteristics());
        assertNotNull(spliterator.trySplit());
        assertEquals(elements, numbers.parallelStream().toList());
    }

    @ParameterizedTest
    @EnumSource
    void realThreadsLoseNothingAndKeepEachProducersOrder(Mode mode) throws Exception {
        int threads = 6;
        int count = Effort.times(10_000);
        WaitFreeQueue<int[]> shared = mode.queue();
        List<Callable<Long>> workers = new ArrayList<>();
        for (int i = 0; i < threads; i++) {
            int thread = i;
            workers.add(() -> {
                int[] lastSeen = new int[threads];
                long sum = 0;
                for (int serial = 1; serial <= count; serial++) {
                    shared.offer(new int[] {thread, serial});
                    int[] taken = shared.remove();
                    assertTrue(taken[1] > lastSeen[taken[0]]);
                    lastSeen[taken[0]] = taken[1];
                    sum += taken[1];
                }
                return sum;
            });
        }
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        long total = 0;
        for (Future<Long> sum : pool.invokeAll(workers)) {
            total += sum.get();
        }
        pool.shutdown();
        assertEquals(threads * (count + 1L) * count / 2, total);
        assertTrue(shared.isEmpty());
    }
}

package io.polylog.universal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.testing.Effort;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The public methods, as a user calls them. */
class ApiTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void anObjectBehavesLikeAnAtomicReference(int retries) {
        WaitFreeObject<String> object = new WaitFreeObject<>(null, retries);
        assertEquals("null", object.toString());
        assertTrue(object.compareAndSet(null, "a"));
        assertEquals("a", object.getAndUpdate(text -> text + "b"));
        assertFalse(object.compareAndSet("ab", "equal but not the same"));
        assertEquals("abc", object.updateAndGet(text -> text + "c"));
        assertEquals("abcd", object.accumulateAndGet("d", String::concat));
        assertEquals("abcd", object.getAndAccumulate("e", String::concat));
        assertEquals(5, object.<Integer>modify(text -> new Change<>("f", text.length())));
        assertEquals("f", object.getAndSet("g"));
        assertNull(object.modify(text -> new Change<>(text, null)));
        assertThrows(NullPointerException.class, () -> object.modify(text -> null));
        assertEquals("g", object.get());
        object.set(null);
        assertNull(object.updateAndGet(text -> text));
    }

    @Test
    void aTreeMapIsCopiedByUpdatesAndNotByQueries() {
        int[] copies = {0};
        TreeMap<String, Integer> initial = new TreeMap<>(Map.of("a", 1));
        CopyOnWriteObject<TreeMap<String, Integer>> object = CopyOnWriteObject.of(initial, map -> {
            copies[0]++;
            return new TreeMap<>(map);
        });
        initial.clear();
        Set<String> keys = object.read(TreeMap::keySet);
        assertEquals(1, copies[0]);
        assertNull(object.update(map -> map.put("b", 2)));
        object.execute(map -> map.remove("a"));
        assertEquals(3, copies[0]);
        assertEquals("{b=2}", object.toString());
        assertEquals(Set.of("a"), keys);
    }

    @Test
    void badArgumentsAreRefused() {
        WaitFreeObject<String> object = WaitFreeObject.of("a");
        CopyOnWriteObject<TreeMap<String, Integer>> map = CopyOnWriteObject.of(new TreeMap<>(), TreeMap::new);
        WaitFreeMemory memory = WaitFreeMemory.ofSize(3, 1);
        Stream.<Executable>of(
                        () -> object.updateAndGet(null),
                        () -> object.getAndUpdate(null),
                        () -> object.accumulateAndGet("b", null),
                        () -> object.getAndAccumulate("b", null),
                        () -> object.modify(null),
                        () -> map.read(null),
                        () -> map.update(null),
                        () -> map.execute(null),
                        () -> memory.read(null),
                        () -> memory.update(null),
                        () -> memory.execute(null),
                        () -> CopyOnWriteObject.of(null, state -> "b"),
                        () -> CopyOnWriteObject.of("a", null),
                        () -> CopyOnWriteObject.of("a", state -> null))
                .forEach(call -> assertThrows(NullPointerException.class, call));
        assertThrows(IllegalArgumentException.class, () -> CopyOnWriteObject.of("a", state -> state));
        assertThrows(IllegalArgumentException.class, () -> WaitFreeMemory.ofSize(-1));
        assertThrows(IllegalArgumentException.class, () -> WaitFreeMemory.ofSize(1, 0));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 32, 33, 1024, 1025, 1 << 30, Integer.MAX_VALUE})
    void aMemoryHasExactlyItsAddresses(int size) {
        WaitFreeMemory memory = WaitFreeMemory.ofSize(size);
        assertEquals(size, memory.size());
        for (int address : new int[] {-1, size}) {
            assertThrows(IndexOutOfBoundsException.class, () -> memory.get(address));
            assertThrows(IndexOutOfBoundsException.class, () -> memory.execute(words -> words.set(address, 1)));
        }
        if (size > 0) {
            memory.execute(words -> words.set(size - 1, 7));
            assertEquals(7, memory.get(size - 1));
            for (long bit = 1; bit < size; bit <<= 1) {
                assertEquals(0, memory.get((int) (size - 1 - bit)));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void wordsCanBeWrittenOnlyDuringAnUpdate(int retries) {
        WaitFreeMemory memory = new WaitFreeMemory(new Words(8, 1), 1, retries);
        List<Words> escaped = new ArrayList<>();
        escaped.add(memory.read(words -> words));
        memory.execute(escaped::add);
        assertThrows(
                IndexOutOfBoundsException.class,
                () -> memory.execute(words -> {
                    escaped.add(words);
                    words.set(0, 1);
                    words.set(8, 1);
                }));
        for (Words words : escaped) {
            assertThrows(IllegalStateException.class, () -> words.set(0, 1));
            assertThrows(IllegalStateException.class, () -> words.addAndGet(0, 1));
        }
        assertEquals(0, memory.get(0));
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "5, 1", "64, 1", "65, 2", "1100, 5"})
    void everySnapshotOfAMemoryMatchesAnArray(int size, int blockBits) {
        WaitFreeMemory memory = new WaitFreeMemory(new Words(size, blockBits), 1, 1);
        SplittableRandom random = new SplittableRandom(size);
        long[] model = new long[size];
        List<Map.Entry<long[], Words>> snapshots = new ArrayList<>();
        for (int i = 0; i < Effort.times(100); i++) {
            int[] addresses = random.ints(random.nextInt(6), 0, size).toArray();
            long delta = random.nextLong();
            long sum = 0;
            for (int address : addresses) {
                model[address] += delta;
                sum += model[address];
            }
            assertEquals(
                    sum,
                    memory.<Long>update(words -> IntStream.of(addresses)
                            .mapToLong(address -> words.addAndGet(address, delta))
                            .sum()));
            snapshots.add(Map.entry(model.clone(), memory.<Words>read(words -> words)));
        }
        for (Map.Entry<long[], Words> snapshot : snapshots) {
            for (int address = 0; address < size; address++) {
                assertEquals(snapshot.getKey()[address], snapshot.getValue().get(address));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aThreadPoolDrawsEachTicketOnce(Variant variant) throws Exception {
        Register register = variant.create();
        int draws = Effort.times(3_000);
        Callable<BitSet> drawer = () -> {
            BitSet tickets = new BitSet();
            IntStream.range(0, draws).forEach(i -> tickets.set((int) register.getAndAdd(1)));
            return tickets;
        };
        ExecutorService pool = Executors.newFixedThreadPool(4);
        BitSet all = new BitSet();
        try {
            for (Future<BitSet> drawn : pool.invokeAll(List.of(drawer, drawer, drawer, drawer))) {
                all.or(drawn.get());
            }
        } finally {
            pool.shutdown();
        }
        assertEquals(4 * draws, all.nextClearBit(0));
        assertEquals(4L * draws, register.get());
    }
}

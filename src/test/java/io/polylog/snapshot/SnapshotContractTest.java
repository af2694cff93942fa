package io.polylog.snapshot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every snapshot does. */
class SnapshotContractTest {
    enum Kind {
        ATOMIC,
        ATOMIC_BINARY,
        REGISTER,
        REGISTER_TINY;

        <T> Snapshot<T> create(int components, T initial) {
            return switch (this) {
                case ATOMIC -> new AtomicSnapshot<>(components, initial);
                case ATOMIC_BINARY -> new AtomicSnapshot<>(components, initial, null, 1);
                case REGISTER -> new RegisterSnapshot<>(components, initial);
                case REGISTER_TINY -> new RegisterSnapshot<>(components, initial, MaxHistories.tiny(20));
            };
        }
    }

    @ParameterizedTest
    @EnumSource
    void behavesLikeAListThatIsCopied(Kind kind) {
        SplittableRandom random = new SplittableRandom(1);
        for (int size : new int[] {1, 2, 3, 5, 8, 9, 17, 63, 64, 65, 73, 128}) {
            Snapshot<Integer> snapshot = kind.create(size, -1);
            List<Integer> model = new ArrayList<>(Collections.nCopies(size, -1));
            assertEquals(size, snapshot.components());
            for (int i = 0; i < 150; i++) {
                List<Integer> before = snapshot.scan();
                int component = random.nextInt(size);
                snapshot.update(component, i);
                assertEquals(before, model, "an update changed an earlier scan");
                model.set(component, i);
                assertEquals(i, snapshot.scan().get(component));
                assertEquals(model, snapshot.scan());
            }
            assertEquals(model.toString(), snapshot.toString());
            assertEquals(model.hashCode(), snapshot.scan().hashCode());
        }
    }

    @ParameterizedTest
    @EnumSource
    void aScanIsImmutableAndChecksItsBounds(Kind kind) {
        List<String> view = kind.create(11, "a").scan();
        assertThrows(UnsupportedOperationException.class, () -> view.set(0, "b"));
        assertThrows(UnsupportedOperationException.class, () -> view.add("b"));
        assertThrows(UnsupportedOperationException.class, () -> view.remove("a"));
        assertThrows(UnsupportedOperationException.class, view::clear);
        assertThrows(IndexOutOfBoundsException.class, () -> view.get(-1));
        assertThrows(IndexOutOfBoundsException.class, () -> view.get(11));
        view.toArray()[0] = "b";
        Iterator<String> iterator = view.iterator();
        iterator.forEachRemaining(value -> assertEquals("a", value));
        assertFalse(iterator.hasNext());
        assertThrows(NoSuchElementException.class, iterator::next);
    }

    @ParameterizedTest
    @EnumSource
    void aScanCanBeAValue(Kind kind) {
        List<String> inner = kind.create(9, "a").scan();
        assertEquals(List.of(inner, inner, inner), kind.create(3, inner).scan());
    }

    @ParameterizedTest
    @EnumSource
    void badInputChangesNothing(Kind kind) {
        assertThrows(IllegalArgumentException.class, () -> kind.create(0, "a"));
        assertThrows(IllegalArgumentException.class, () -> kind.create(-1, "a"));
        assertThrows(NullPointerException.class, () -> kind.create(1, null));
        Snapshot<String> snapshot = kind.create(2, "a");
        assertThrows(IndexOutOfBoundsException.class, () -> snapshot.update(-1, "b"));
        assertThrows(IndexOutOfBoundsException.class, () -> snapshot.update(2, "b"));
        assertThrows(NullPointerException.class, () -> snapshot.update(0, null));
        snapshot.update(1, "c");
        assertEquals(List.of("a", "c"), snapshot.scan());
        snapshot.update(0, "d");
        assertEquals(List.of("d", "c"), snapshot.scan());
    }

    @ParameterizedTest
    @EnumSource
    void realThreadsNeverSeeALaterUpdateWithoutAnEarlierOne(Kind kind) throws Exception {
        int threads = 3;
        int rounds = 1_000;
        Snapshot<Integer> snapshot = kind.create(4 * threads, 0);
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<Future<?>> results = new ArrayList<>();
            for (int t = 0; t < threads; t++) {
                int first = t;
                results.add(pool.submit(() -> {
                    for (int round = 1; round <= rounds; round++) {
                        snapshot.update(first, round);
                        snapshot.update(first + 3 * threads, round);
                        List<Integer> view = snapshot.scan();
                        assertEquals(round, view.get(first + 3 * threads));
                        for (int other = 0; other < threads; other++) {
                            int lead = view.get(other) - view.get(other + 3 * threads);
                            assertTrue(lead == 0 || lead == 1, view::toString);
                        }
                    }
                }));
            }
            for (Future<?> result : results) {
                result.get();
            }
        } finally {
            pool.shutdownNow();
        }
    }
}

package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.testing.Effort;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A loop keeps its place while it removes, frees and moves the keys around it, the one that was read ahead too. */
class BookmarkTest {
    private static final int JOBS = 200;
    private static final int RANKS = 10 * JOBS;

    /** One run of a loop over jobs, in a map that must never compare a freed one. */
    private static final class Loop {
        final List<Job> jobs =
                IntStream.range(0, JOBS).mapToObj(id -> new Job(10 * id, id)).toList();
        final Set<Job> touched = new HashSet<>();
        final ChromaticTreeMap<Job, Integer> map;
        final Random random;
        int freedComparisons;

        Loop(int capacity, int seed) {
            Comparator<Job> order = (one, other) -> {
                freedComparisons += one.freed || other.freed ? 1 : 0;
                return one.compareTo(other);
            };
            map = Trees.mapOn(new Tree(new Order(order), capacity));
            random = new Random(seed * 7919L);
            List<Job> shuffled = new ArrayList<>(jobs);
            Collections.shuffle(shuffled, random);
            shuffled.forEach(job -> map.put(job, job.id));
        }

        boolean oneIn(int chances) {
            return random.nextInt(chances) == 0;
        }

        /** Removes a job, if it exists and is in the map, and passes it on. */
        void remove(int id, Consumer<Job> afterwards) {
            if (id >= 0 && id < JOBS && !jobs.get(id).freed && map.remove(jobs.get(id)) != null) {
                touched.add(jobs.get(id));
                afterwards.accept(jobs.get(id));
            }
        }

        void free(int id) {
            remove(id, job -> job.freed = true);
        }

        void move(int id, int distance) {
            remove(id, job -> {
                job.rank += distance;
                map.put(job, job.id);
            });
        }
    }

    /** Asserts that each kind of loop sees each job that the body leaves alone once, and in order. */
    private static void assertKeepsItsPlace(int capacity, BiConsumer<Loop, Job> body) {
        for (int seed = 0; seed < Effort.times(24); seed++) {
            Loop loop = new Loop(capacity, seed);
            boolean takesSnapshots = seed % 4 == 0;
            List<Job> seen = new ArrayList<>();
            Consumer<Job> step = job -> {
                seen.add(job);
                if (takesSnapshots && loop.oneIn(5)) {
                    assertNotNull(loop.map.snapshot());
                }
                if (seen.size() < 2 * JOBS) {
                    body.accept(loop, job);
                }
            };
            switch (seed % 3) {
                case 0 -> loop.map.keySet().iterator().forEachRemaining(step);
                case 1 -> loop.map.forEach((job, id) -> step.accept(job));
                default -> loop.map.keySet().spliterator().forEachRemaining(step);
            }
            assertEquals(untouched(loop, loop.jobs), untouched(loop, seen), "seed " + seed);
            assertEquals(0, loop.freedComparisons, "seed " + seed);
        }
    }

    private static List<Integer> untouched(Loop loop, List<Job> jobs) {
        return jobs.stream()
                .filter(job -> !loop.touched.contains(job))
                .map(job -> job.id)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, Tree.DEFAULT_CAPACITY})
    void anyKeysMayBeFreed(int capacity) {
        assertKeepsItsPlace(capacity, (loop, job) -> loop.free(job.id - 3 + loop.random.nextInt(7)));
        assertKeepsItsPlace(capacity, (loop, job) -> {
            if (loop.oneIn(40)) {
                IntStream.range(job.id - loop.random.nextInt(50), job.id + 50).forEach(loop::free);
            }
        });
        assertKeepsItsPlace(capacity, (loop, job) -> {
            if (loop.oneIn(60)) {
                IntStream.range(0, JOBS).filter(id -> loop.oneIn(3)).forEach(loop::free);
            }
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, Tree.DEFAULT_CAPACITY})
    void anyKeysMayBeChangedAndLeftOut(int capacity) {
        assertKeepsItsPlace(capacity, (loop, job) -> {
            int rank = loop.random.nextInt(RANKS);
            if (job.id == 0 || loop.oneIn(40)) {
                IntStream.range(job.id, job.id + 50).forEach(id -> loop.remove(id, gone -> gone.rank = rank));
            }
        });
    }

    /** The current key, the one that was read ahead or the next, and by one place, by two or far. */
    @ParameterizedTest
    @ValueSource(ints = {-RANKS, -25, -15, -5, 5, 15, 25, RANKS})
    void aKeyMayMoveAnywhere(int distance) {
        for (int ahead : new int[] {0, 1, 2}) {
            assertKeepsItsPlace(Tree.DEFAULT_CAPACITY, (loop, job) -> {
                if (job.id % 7 == 0 && !loop.touched.contains(job)) {
                    loop.move(job.id + ahead, distance);
                }
            });
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4, Tree.DEFAULT_CAPACITY})
    void manyKeysMayMoveFarAway(int capacity) {
        assertKeepsItsPlace(capacity, (loop, job) -> {
            int distance = loop.oneIn(2) ? -RANKS : RANKS;
            if (job.id == JOBS / 2 && !loop.touched.contains(job)) {
                IntStream.range(job.id - 5, job.id + 20).forEach(id -> loop.move(id, distance));
            }
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aKeyThatWasReadAheadAndIsUnchangedOutvotesAShuffleAroundIt(boolean removed) {
        for (int seed = 0; seed < Effort.times(200); seed++) {
            Loop loop = new Loop(Tree.DEFAULT_CAPACITY, seed);
            IntStream.range(24, JOBS).forEach(loop::free);
            Iterator<Job> jobs = loop.map.keySet().iterator();
            List<Job> seen = new ArrayList<>();
            IntStream.range(0, 12).forEach(i -> seen.add(jobs.next()));
            IntStream.range(0, 24)
                    .filter(id -> id % 6 != 0)
                    .forEach(id -> loop.move(id, loop.random.nextInt(240) - 10 * id));
            if (removed) {
                loop.remove(12, job -> {});
            }
            jobs.forEachRemaining(seen::add);
            assertEquals(untouched(loop, loop.jobs), untouched(loop, seen), "seed " + seed);
        }
    }

    /** A loop that goes round and round its jobs, as it does on the skip list. */
    @Test
    void passedKeysThatMoveAheadAreSeenAgain() {
        Loop loop = new Loop(Tree.DEFAULT_CAPACITY, 0);
        IntStream.range(12, JOBS).forEach(loop::free);
        List<Integer> seen = new ArrayList<>();
        for (Job job : loop.map.keySet()) {
            if (seen.add(job.id) && seen.size() == 9) {
                IntStream.range(0, 9).forEach(id -> loop.move(id, RANKS));
            }
        }
        assertEquals(IntStream.range(0, 21).map(i -> i % 12).boxed().toList(), seen);
    }

    @Test
    void anIteratorEndsIfItsMapIsClearedAndRefilledAndItsKeyFreed() {
        Loop loop = new Loop(Tree.DEFAULT_CAPACITY, 0);
        Iterator<Integer> ids = loop.map.values().iterator();
        loop.map.clear();
        loop.jobs.forEach(job -> job.freed = true);
        IntStream.range(0, JOBS).forEach(id -> loop.map.put(new Job(id, id), id));
        assertEquals(0, ids.next());
        assertFalse(ids.hasNext());
    }

    @Test
    void aSpliteratorDoesNotSplitByAKeyThatHasGone() {
        Loop loop = new Loop(Tree.DEFAULT_CAPACITY, 0);
        Spliterator<Integer> rest = loop.map.values().spliterator();
        List<Integer> seen = new ArrayList<>();
        assertTrue(rest.tryAdvance(seen::add));
        loop.free(1);
        rest.trySplit().forEachRemaining(seen::add);
        rest.forEachRemaining(seen::add);
        assertEquals(untouched(loop, loop.jobs), seen);
    }

    /** The leaves ahead of the iterator become the first, and get keys that lie behind it. */
    @ParameterizedTest
    @ValueSource(ints = {2, 4, Tree.DEFAULT_CAPACITY})
    void anIteratorThatPollsHaveOvertakenGoesOnInOrder(int capacity) {
        for (int polls = 1; polls < JOBS; polls++) {
            NavigableMap<Integer, Integer> map = mapOfAnyOrder(capacity);
            Iterator<Integer> keys = map.keySet().iterator();
            IntStream.range(0, polls).forEach(i -> map.pollFirstEntry());
            map.put(-1, -1);
            map.put(JOBS, JOBS);
            assertEquals(0, keys.next());
            List<Integer> seen = new ArrayList<>();
            keys.forEachRemaining(seen::add);
            assertEquals(IntStream.rangeClosed(polls, JOBS).boxed().toList(), seen);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, Tree.DEFAULT_CAPACITY})
    void anIteratorWhoseKeysHaveAllGoneGoesOnAmongTheNewOnes(int capacity) {
        NavigableMap<Integer, Integer> map = mapOfAnyOrder(capacity);
        Iterator<Integer> keys = map.keySet().iterator();
        IntStream.range(JOBS, 4 * JOBS)
                .forEach(key -> map.put(key, map.pollFirstEntry().getKey()));
        map.put(-1, -1);
        assertEquals(List.of(0, 3 * JOBS), List.of(keys.next(), keys.next()));
    }

    /** Keys that never change come and go, between two steps of the iterator and inside any comparison of its own. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 6})
    void noRaceBreaksTheOrderOrLosesAKeyThatStays(int capacity) {
        for (int seed = 0; seed < Effort.times(2500); seed++) {
            Churn churn = new Churn(capacity, seed);
            int from = churn.random.nextInt(-8, 8);
            List<Integer> seen = new ArrayList<>();
            for (Iterator<Job> keys =
                            churn.map.tailMap(new Job(from, 0)).keySet().iterator();
                    keys.hasNext(); ) {
                churn.racing = true;
                seen.add(keys.next().rank);
                churn.run();
                churn.racing = false;
            }
            assertEquals(
                    seen.stream()
                            .filter(rank -> rank >= from)
                            .sorted()
                            .distinct()
                            .toList(),
                    seen);
            assertTrue(churn.staying.stream().allMatch(rank -> rank < from || seen.contains(rank)), seen::toString);
        }
    }

    /** A small map, whose comparator plays the other threads. */
    private static final class Churn {
        private static final int KEYS = 32;

        final Random random;
        final ChromaticTreeMap<Job, Integer> map;
        final Set<Integer> staying = new HashSet<>();
        final List<Job> jobs =
                IntStream.range(0, KEYS).mapToObj(rank -> new Job(rank, 0)).toList();
        boolean racing;

        Churn(int capacity, int seed) {
            random = new Random(seed * 7919L);
            Comparator<Job> order = (one, other) -> {
                if (racing && random.nextInt(4) == 0) {
                    run();
                }
                return Integer.compare(one.rank, other.rank);
            };
            map = Trees.mapOn(new Tree(new Order(order), capacity));
            jobs.stream().filter(job -> random.nextBoolean()).forEach(job -> map.put(job, 0));
            map.keySet().stream().filter(job -> random.nextInt(6) == 0).forEach(job -> staying.add(job.rank));
        }

        void run() {
            racing = false;
            for (int updates = random.nextInt(30); updates > 0; updates--) {
                int rank = random.nextInt(KEYS);
                if (random.nextInt(100) == 0) {
                    assertNotNull(map.snapshot());
                } else if (random.nextInt(20) == 0) {
                    IntStream.range(rank, Math.min(rank + 4, KEYS))
                            .filter(next -> !staying.contains(next))
                            .forEach(next -> map.remove(jobs.get(next)));
                } else if (!staying.contains(rank) && map.remove(jobs.get(rank)) == null) {
                    map.put(random.nextInt(4) == 0 ? new Job(rank, 0) : jobs.get(rank), 0);
                }
            }
            racing = true;
        }
    }

    /** With a comparator, the map cannot know that its keys never change. */
    private static NavigableMap<Integer, Integer> mapOfAnyOrder(int capacity) {
        Comparator<Integer> order = Integer::compare;
        return Trees.filled(new Tree(new Order(order), capacity), IntStream.range(0, JOBS));
    }
}

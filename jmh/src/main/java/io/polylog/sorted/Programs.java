package io.polylog.sorted;

import io.polylog.report.Row;
import io.polylog.report.Table;
import io.polylog.report.Timed;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** Loads that programs have, on two threads: skewed counting, a priority queue, short scans, and compound keys. */
@Table(id = "sorted-programs", title = "Loads of programs, 2 threads, Mops/s", ratio = Table.Ratio.HIGHER_IS_BETTER)
@State(Scope.Benchmark)
@Threads(2)
public class Programs extends Timed {
    @Param({Maps.TREE, Maps.SKIP_LIST})
    public String impl;

    @Benchmark
    @Row(value = "merge of 5,000 words with Zipf's frequencies", order = 1)
    public Object merge(Words words) {
        return words.counts.merge(Maps.any(words.text), 1L, Long::sum);
    }

    @Benchmark
    @Row(value = "10,000 timers: poll the first, and put one at a random later time", order = 2)
    public Object timers(Timers timers) {
        long now = timers.due.pollFirstEntry().getKey();
        timers.schedule(now);
        return now;
    }

    @Benchmark
    @Row(value = "tailMap(k), then 1 to 20 values; 5% updates; key range 100,000", order = 3)
    public int scan(Index index) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        Integer key = Maps.any(index.keys);
        if (random.nextInt(20) == 0) {
            return Maps.putOrRemove(index.map, key) == null ? 0 : 1;
        }
        return Maps.sum(index.map.tailMap(key).values(), 1 + random.nextInt(20));
    }

    @Benchmark
    @Row(value = "UUID keys; 20% updates; key range 100,000", order = 4)
    public Object uuids(Registry registry) {
        UUID key = Maps.any(registry.keys);
        return ThreadLocalRandom.current().nextInt(5) == 0
                ? Maps.putOrRemove(registry.map, key)
                : registry.map.get(key);
    }

    /** A map that is half full of keys for which a branch keeps no prefix. */
    @State(Scope.Benchmark)
    public static class Registry {
        final UUID[] keys = new UUID[100_000];
        Map<UUID, UUID> map;

        @Setup
        public void setUp(Programs programs) {
            Random random = new Random(1);
            Arrays.setAll(keys, i -> new UUID(random.nextLong(), random.nextLong()));
            map = Maps.named(programs.impl);
            Maps.fillHalf(map, keys);
        }
    }

    /** A text in which the word of rank r has a share in proportion to 1/r. */
    @State(Scope.Benchmark)
    public static class Words {
        private static final int WORDS = 5000;

        final String[] text = new String[1 << 16];
        Map<String, Long> counts;

        @Setup
        public void setUp(Programs programs) {
            Random random = new Random(1);
            String[] words = Stream.generate(() -> word(random)).limit(WORDS).toArray(String[]::new);
            double[] shares = new double[WORDS];
            Arrays.setAll(shares, i -> 1.0 / (i + 1));
            Arrays.parallelPrefix(shares, Double::sum);
            Arrays.setAll(text, i -> words[~Arrays.binarySearch(shares, random.nextDouble(shares[WORDS - 1]))]);
            counts = Maps.named(programs.impl);
        }

        private static String word(Random random) {
            return random.ints(3 + random.nextInt(7), 'a', 'z' + 1)
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining());
        }
    }

    /** Deadlines. */
    @State(Scope.Benchmark)
    public static class Timers {
        NavigableMap<Long, Boolean> due;

        @Setup
        public void setUp(Programs programs) {
            due = Maps.named(programs.impl);
            for (int i = 0; i < 10_000; i++) {
                schedule(0);
            }
        }

        void schedule(long now) {
            while (due.putIfAbsent(now + ThreadLocalRandom.current().nextInt(1, 1 << 30), true) != null) {
                // That time is taken.
            }
        }
    }

    /** A map that is half full. */
    @State(Scope.Benchmark)
    public static class Index {
        final Integer[] keys = Maps.integers(100_000);
        NavigableMap<Integer, Integer> map;

        @Setup
        public void setUp(Programs programs) {
            map = Maps.named(programs.impl);
            Maps.fillHalf(map, keys);
        }
    }
}

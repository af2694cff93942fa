package io.polylog.snapshot;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Actor;
import io.polylog.steps.Scheduler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * Checks long histories of an object whose components only grow. Helping needs one thread to stall while another does
 * many operations, which takes longer bursts and longer histories than a general search for a linearization can afford.
 */
final class MaxHistories {
    private final List<Event> events = new ArrayList<>();
    private final int components;

    /** One operation of a thread, which it reports through {@link #write} or {@link #read}. */
    interface Workload {
        void perform(MaxHistories history, int thread, RandomGenerator random);
    }

    /** A write has zeros in the other components. Events are in order of return. */
    record Event(boolean isRead, List<Long> values, int predecessors) {
        long sum() {
            return values.stream().mapToLong(Long::longValue).sum();
        }
    }

    MaxHistories(int components) {
        this.components = components;
    }

    /** Runs and checks one history a seed, in bursts of 1 to 2^burstBits steps. In half of them a thread crawls. */
    static void check(int seeds, int components, int threads, int calls, int burstBits, Supplier<Workload> fresh) {
        for (int seed = 0; seed < seeds; seed++) {
            RandomGenerator random = new SplittableRandom(seed);
            MaxHistories history = new MaxHistories(components);
            Workload workload = fresh.get();
            try (Scheduler scheduler = new Scheduler()) {
                List<Actor> running = new ArrayList<>();
                for (int i = 0; i < threads; i++) {
                    int thread = i;
                    running.add(scheduler.spawn(calls, call -> workload.perform(history, thread, random)));
                }
                Actor crawler = seed % 2 == 0 ? running.get(seed / 2 % threads) : null;
                while (running.size() > 1) {
                    Actor actor = running.get(random.nextInt(running.size()));
                    int bits = random.nextInt(actor == crawler ? burstBits / 2 + 1 : burstBits + 1);
                    if (actor.step(1 + random.nextInt(1 << bits))) {
                        running.remove(actor);
                    }
                }
                running.get(0).finish();
                assertTrue(scheduler.cost().totalSteps() > 0, "no step was counted");
            }
            int failedSeed = seed;
            assertTrue(history.isLinearizable(), () -> "seed " + failedSeed + ": " + history.events);
        }
    }

    /** Returns parameters under which epochs are as short as can be, and coins are the same in every run. */
    static Parameters tiny(int numberBits) {
        SplittableRandom seeds = new SplittableRandom(1);
        return new Parameters(numberBits, 1, seeds::split);
    }

    void write(int component, long value, Runnable call) {
        int predecessors = events.size();
        call.run();
        Long[] values = new Long[components];
        Arrays.fill(values, 0L);
        values[component] = value;
        events.add(new Event(false, List.of(values), predecessors));
    }

    void read(Supplier<List<Long>> call) {
        int predecessors = events.size();
        List<Long> values = List.copyOf(call.get());
        events.add(new Event(true, values, predecessors));
    }

    /**
     * Linearizes greedily, which is exact here: the smallest read must come first, and a write that does not exceed it
     * can only help by coming early.
     */
    boolean isLinearizable() {
        Long[] state = new Long[components];
        Arrays.fill(state, 0L);
        List<Integer> open = new ArrayList<>();
        for (int i = 0; i < events.size(); i++) {
            open.add(i);
        }
        while (!open.isEmpty()) {
            Event target = open.stream()
                    .map(events::get)
                    .filter(Event::isRead)
                    .min(Comparator.comparingLong(Event::sum))
                    .orElse(null);
            Integer next = open.stream()
                    .filter(i -> events.get(i).predecessors() <= open.get(0) && fits(events.get(i), state, target))
                    .findFirst()
                    .orElse(null);
            if (next == null) {
                return false;
            }
            Arrays.setAll(
                    state, c -> Math.max(state[c], events.get(next).values().get(c)));
            open.remove(next);
        }
        return true;
    }

    private boolean fits(Event event, Long[] state, Event target) {
        if (event.isRead()) {
            return event.values().equals(Arrays.asList(state));
        }
        for (int c = 0; target != null && c < components; c++) {
            if (event.values().get(c) > target.values().get(c)) {
                return false;
            }
        }
        return true;
    }
}

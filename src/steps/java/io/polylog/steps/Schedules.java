package io.polylog.steps;

import java.util.ArrayDeque;
import java.util.List;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** The deterministic adversaries. The code that they run must come from {@link StepLoader}. */
public final class Schedules {
    /** A starved operation that has not ended after this many steps is taken never to end. */
    public static final int STARVATION_LIMIT = 10_000;

    private Schedules() {}

    /** One operation of one thread; both are numbered from 0. */
    @FunctionalInterface
    public interface Workload {
        void perform(int thread, int operation);
    }

    /** Each thread takes one step in turn, until all have performed their operations. */
    public static Cost lockstep(int threads, int operations, Workload workload) {
        try (Scheduler scheduler = new Scheduler()) {
            Queue<Actor> ring = new ArrayDeque<>();
            for (int i = 0; i < threads; i++) {
                int thread = i;
                ring.add(scheduler.spawn(operations, operation -> workload.perform(thread, operation)));
            }
            scheduler.run(() -> {
                Actor next = ring.poll();
                while (next != null && next.isDone()) {
                    next = ring.poll();
                }
                if (next != null) {
                    ring.add(next);
                }
                return next;
            });
            return requireSteps(scheduler.cost());
        }
    }

    /**
     * A rival completes two operations between any two of the victim's steps. Returns the victim's steps, or nothing if
     * it did not finish within {@link #STARVATION_LIMIT}.
     */
    public static OptionalLong starve(Runnable victim, IntConsumer rival) {
        try (Scheduler scheduler = new Scheduler()) {
            Actor starved = scheduler.spawn(victim);
            Actor greedy = scheduler.spawn(Integer.MAX_VALUE, rival);
            for (int step = 0; step < STARVATION_LIMIT; step++) {
                if (starved.step(1)) {
                    return OptionalLong.of(requireSteps(starved.cost()).worstSteps());
                }
                int target = greedy.completedOperations() + 2;
                scheduler.run(() -> greedy.completedOperations() < target ? greedy : null);
            }
            return OptionalLong.empty();
        }
    }

    /**
     * For each step of the victim, on a fresh object: freezes the victim there, requires {@code others} to finish, lets
     * the victim finish, and runs {@code check}.
     */
    public static <T> void stall(Supplier<T> fresh, Consumer<T> victim, Consumer<T> others, Consumer<T> check) {
        boolean finishedUnstalled = false;
        for (int steps = 0; !finishedUnstalled; steps++) {
            T object = fresh.get();
            try (Scheduler scheduler = new Scheduler()) {
                Actor stalled = scheduler.spawn(() -> victim.accept(object));
                finishedUnstalled = stalled.step(steps);
                scheduler.spawn(() -> others.accept(object)).finish();
                stalled.finish();
                requireSteps(stalled.cost());
                check.accept(object);
            } catch (AssertionError e) {
                throw new AssertionError("with the victim frozen after " + steps + " steps: " + e.getMessage(), e);
            }
        }
    }

    /**
     * For each allocation of the victim, on a fresh object: makes that allocation throw {@link OutOfMemoryError}, and
     * runs {@code check}. Returns how many runs died of it.
     */
    public static <T> int exhaustMemory(Supplier<T> fresh, Consumer<T> victim, Consumer<T> check) {
        for (int allocations = 0; ; allocations++) {
            T object = fresh.get();
            boolean[] died = {false};
            try (Scheduler scheduler = new Scheduler()) {
                Actor dying = scheduler.spawn(() -> {
                    try {
                        victim.accept(object);
                    } catch (OutOfMemoryError e) {
                        died[0] = true;
                    }
                });
                dying.failAllocationAfter(allocations);
                dying.finish();
                scheduler.spawn(() -> check.accept(object)).finish();
            } catch (AssertionError e) {
                throw new AssertionError("with allocation " + allocations + " failing: " + e.getMessage(), e);
            }
            if (!died[0]) {
                return allocations;
            }
        }
    }

    /**
     * Runs the actors in a seeded random order until none can run. Their speeds differ by up to 64 times and change now
     * and then, which yields both close races and long stalls.
     */
    public static void random(Scheduler scheduler, List<Actor> actors, RandomGenerator random) {
        int[] speeds = new int[actors.size()];
        scheduler.run(() -> {
            Actor chosen = null;
            int total = 0;
            for (int i = 0; i < speeds.length; i++) {
                if (speeds[i] == 0 || random.nextInt(24) == 0) {
                    speeds[i] = 1 << (2 * random.nextInt(4));
                }
                if (actors.get(i).canRun()) {
                    total += speeds[i];
                    chosen = random.nextInt(total) < speeds[i] ? actors.get(i) : chosen;
                }
            }
            return chosen;
        });
    }

    static Cost requireSteps(Cost cost) {
        if (cost.totalSteps() == 0) {
            throw new AssertionError("no step was counted: was the code loaded by StepLoader?");
        }
        return cost;
    }
}

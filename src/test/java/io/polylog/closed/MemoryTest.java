package io.polylog.closed;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Actor;
import io.polylog.steps.Scheduler;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Heap;
import io.polylog.testing.Stepped;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Stepped.class)
class MemoryTest {
    @Test
    void anIdleObjectHoldsNoSwappedOutValue() {
        List<WeakReference<Object>> displaced = new ArrayList<>();
        List<WaitFreeReference<Object>> idle = new ArrayList<>();
        for (int seed = 0; seed < Effort.times(60); seed++) {
            WaitFreeReference<Object> reference = new WaitFreeReference<>(new Object(), seed % 2);
            idle.add(reference);
            try (Scheduler scheduler = new Scheduler()) {
                List<Actor> actors = new ArrayList<>();
                for (int i = 0; i < 6; i++) {
                    actors.add(scheduler.spawn(
                            2, n -> displaced.add(new WeakReference<>(reference.getAndSet(new Object())))));
                }
                Schedules.random(scheduler, actors, new SplittableRandom(seed));
            }
        }
        Heap.assertCollected(displaced);
        assertEquals(12 * idle.size(), displaced.size());
    }

    @Test
    void aThreadStalledAtAnyStepPinsNoHistory() {
        List<WeakReference<Object>> later = new ArrayList<>();
        try (Scheduler scheduler = new Scheduler()) {
            boolean finished = false;
            for (int steps = 0; !finished; steps++) {
                WaitFreeReference<Object> reference = new WaitFreeReference<>(null, 0);
                finished = scheduler.spawn(() -> reference.set("stalled")).step(steps);
                reference.set("may share the stalled thread's batch");
                for (int i = 0; i < 20; i++) {
                    Object value = new Object();
                    later.add(new WeakReference<>(value));
                    reference.set(value);
                }
                reference.set(null);
            }
            Heap.assertCollected(later);
        }
    }

    @Test
    void theTreeDoesNotGrowWithTheThreadsThatHaveComeAndGone() {
        WaitFreeLong number = new WaitFreeLong(0, 0, LongRoot.STAMPS);
        try (Scheduler scheduler = new Scheduler()) {
            for (int round = 0; round < 50; round++) {
                Actor first = scheduler.spawn(number::getAndIncrement);
                first.step(8);
                scheduler.spawn(round, 1, n -> number.getAndIncrement()).finish();
                first.finish();
            }
        }
        assertEquals(100, number.get());
        long bytes = Heap.reachableBytes(number);
        assertTrue(bytes <= 512, bytes + " bytes");
    }
}

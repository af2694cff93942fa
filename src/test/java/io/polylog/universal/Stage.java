package io.polylog.universal;

import io.polylog.steps.Actor;
import io.polylog.steps.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Builds a batch by hand: calls that have reached the top of the tree and are frozen there, for the test to help. */
final class Stage implements AutoCloseable {
    private static final AtomicInteger SHARED = new AtomicInteger();

    private final Scheduler scheduler = new Scheduler();
    private final List<Actor> actors = new ArrayList<>();
    private final List<Object> endings = new ArrayList<>();
    private boolean atGate;

    /** Takes one step, so that a schedule can switch threads in the middle of an operation. */
    static void step() {
        SHARED.get();
    }

    /** Is where a staged call freezes. Every staged operation begins with it. */
    void gate() {
        atGate = true;
        step();
    }

    /** Starts a call, on an object with no fast path, and freezes it as it begins to run its batch. */
    Actor announce(Supplier<?> call) {
        int index = endings.size();
        endings.add(null);
        Actor actor = scheduler.spawn(() -> endings.set(index, endingOf(call)));
        actors.add(actor);
        advance(actor);
        return actor;
    }

    /** Lets a call go on to its next gate. */
    void advance(Actor actor) {
        atGate = false;
        while (!atGate) {
            if (actor.step(1)) {
                throw new AssertionError("the call ended before it reached a gate");
            }
        }
    }

    /** Lets the calls finish, and returns what each returned or threw. */
    List<Object> finish() {
        actors.forEach(Actor::finish);
        return endings;
    }

    @Override
    public void close() {
        scheduler.close();
    }

    private static Object endingOf(Supplier<?> call) {
        try {
            return call.get();
        } catch (Exception | VirtualMachineError thrown) {
            return thrown;
        }
    }
}

package io.polylog.steps;

import java.util.concurrent.locks.LockSupport;

/** What instrumented code calls. On a thread that is not an {@link Actor}, the code runs as it would without them. */
public final class Hooks {
    private Hooks() {}

    public static void access() {
        if (Thread.currentThread() instanceof Actor actor) {
            actor.beforeStep(false);
        }
    }

    public static void cas() {
        if (Thread.currentThread() instanceof Actor actor) {
            actor.beforeStep(true);
        }
    }

    public static void allocation() {
        if (Thread.currentThread() instanceof Actor actor) {
            actor.onAllocation();
        }
    }

    public static void enterInitializer() {
        if (Thread.currentThread() instanceof Actor actor) {
            actor.initializerDepth++;
        }
    }

    public static void leaveInitializer() {
        if (Thread.currentThread() instanceof Actor actor) {
            actor.initializerDepth--;
        }
    }

    public static void park(Object blocker) {
        if (Thread.currentThread() instanceof Actor actor) {
            actor.park();
        } else {
            LockSupport.park(blocker);
        }
    }

    /** For an actor, a timed park is a step that returns at once, as the real one may. */
    public static void parkNanos(Object blocker, long nanos) {
        if (Thread.currentThread() instanceof Actor actor) {
            actor.beforeStep(false);
        } else {
            LockSupport.parkNanos(blocker, nanos);
        }
    }

    public static void unpark(Thread thread) {
        access();
        if (thread instanceof Actor actor) {
            actor.grantPermit();
        } else {
            LockSupport.unpark(thread);
        }
    }
}

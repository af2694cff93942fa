package io.polylog.steps;

import java.util.function.IntConsumer;

/**
 * A thread that performs a series of operations and takes a step only when its {@link Scheduler} gives it the turn.
 * Fields are plain: one thread runs at a time, and passing the turn orders memory.
 */
public final class Actor extends Thread {
    private static final long STACK_BYTES = 512 * 1024;

    private final Scheduler scheduler;
    private final long id;
    private final int operations;
    private final IntConsumer operation;

    private boolean turnUsed;
    private boolean done;
    private boolean parked;
    private boolean permit;
    private boolean interruptPending;
    private int completed;
    private long steps;
    private long casCount;
    private long allocationsToFailure = -1;
    private Cost cost = Cost.NONE;

    /** While positive the actor keeps the turn, since others would block on the class being initialized. */
    int initializerDepth;

    Actor(Scheduler scheduler, long id, int operations, IntConsumer operation) {
        super(null, null, "actor-" + id, STACK_BYTES);
        this.scheduler = scheduler;
        this.id = id;
        this.operations = operations;
        this.operation = operation;
        setDaemon(true);
    }

    /** Returns the id that the schedule chose, so that seats are the same in every run. */
    @Override
    @SuppressWarnings("deprecation")
    public long getId() {
        return id;
    }

    /** Lets this actor alone take up to {@code count} steps. Returns whether it then has finished. */
    public boolean step(long count) {
        long target = steps + count;
        scheduler.run(() -> canRun() && steps < target ? this : null);
        return done;
    }

    /** Lets this actor alone run to its end, and fails if it cannot. */
    public void finish() {
        if (!step(Scheduler.STEP_LIMIT)) {
            throw new AssertionError(getName() + (parked ? " is parked" : " does not finish") + " on its own");
        }
    }

    /** Makes an allocation throw {@link OutOfMemoryError}, once, after {@code successes} more have succeeded. */
    public void failAllocationAfter(long successes) {
        allocationsToFailure = successes;
    }

    /** Ends this actor's current or next park with its interrupt flag set. */
    public void interruptOperation() {
        interruptPending = true;
        grantPermit();
    }

    public boolean isDone() {
        return done;
    }

    /** Tells whether this actor has neither finished nor parked. */
    public boolean canRun() {
        return !done && !parked;
    }

    public int completedOperations() {
        return completed;
    }

    /** Returns the cost of the completed operations. */
    public Cost cost() {
        return cost;
    }

    @Override
    public void run() {
        try {
            scheduler.awaitTurn();
            while (completed < operations) {
                performNext();
            }
        } catch (Throwable failure) {
            scheduler.report(failure);
        }
        done = true;
        scheduler.leave();
    }

    private void performNext() {
        // An operation begins on a turn of its own, so that its interval is no wider than its steps.
        awaitFreshTurn();
        long stepsBefore = steps;
        long casBefore = casCount;
        operation.accept(completed);
        cost = cost.plus(new Cost(1, steps - stepsBefore, steps - stepsBefore, casCount - casBefore));
        completed++;
    }

    void beforeStep(boolean isCas) {
        if (initializerDepth == 0) {
            awaitFreshTurn();
            turnUsed = true;
            steps++;
            casCount += isCas ? 1 : 0;
        }
    }

    void onAllocation() {
        if (initializerDepth == 0 && allocationsToFailure-- == 0) {
            throw new OutOfMemoryError("planted by the scheduler");
        }
    }

    void park() {
        beforeStep(false);
        if (!permit) {
            parked = true;
            awaitFreshTurn();
        }
        permit = false;
        if (interruptPending) {
            // Only now, since the flag would keep the scheduler's own parking from working.
            interruptPending = false;
            interrupt();
        }
    }

    void grantPermit() {
        permit = true;
        parked = false;
    }

    private void awaitFreshTurn() {
        if (turnUsed) {
            scheduler.yieldTurn();
            turnUsed = false;
        }
    }
}

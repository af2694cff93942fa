package io.polylog.cluster;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;

/** One call of a public method: its deadline, and all its waiting. The calling thread itself repeats lost requests. */
final class Call {
    private static final long FIRST_RESEND_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long LONGEST_RESEND_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** However short the timeout, there is time to send a request this often. */
    private static final int MIN_SENDS = 8;

    private final Endpoint endpoint;
    private final String operation;
    private final boolean writes;
    private final long start;

    /** Whether a write has reached a replica, if only this member's own. */
    private boolean mayTakeEffect;

    private Call(Endpoint endpoint, String operation, boolean writes) {
        this.endpoint = endpoint;
        this.operation = operation;
        this.writes = writes;
        this.start = endpoint.clock.nanoTime();
    }

    static Call reading(Endpoint endpoint, String operation) {
        return new Call(endpoint, operation, false);
    }

    static Call writing(Endpoint endpoint, String operation) {
        return new Call(endpoint, operation, true);
    }

    /** Runs the action under a lock that makes this member's threads one process of the paper. */
    <T> T inTurn(Lock turn, Supplier<T> action) {
        try {
            if (!turn.tryLock(remainingNanos(), TimeUnit.NANOSECONDS)) {
                throw timedOut("earlier calls of this member were still waiting for a majority");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw interrupted();
        }
        try {
            return action.get();
        } finally {
            turn.unlock();
        }
    }

    /** Sends a request to all the replicas, and returns the replies of at least a majority. */
    List<Message> roundTrip(Message request) {
        checkUsable();
        mayTakeEffect = writes;
        Round round = endpoint.open(request);
        try {
            return await(round);
        } finally {
            endpoint.finish(round);
        }
    }

    private List<Message> await(Round round) {
        long longestPause = Math.min(LONGEST_RESEND_NANOS, endpoint.timeoutNanos / MIN_SENDS + 1);
        long pause = Math.min(FIRST_RESEND_NANOS, longestPause);
        long nextSend = elapsedNanos() + pause;
        endpoint.broadcast(round);
        while (true) {
            List<Message> replies = round.counted();
            // After the count: a reply that was meant for an earlier incarnation's round exposes this one.
            checkUsable();
            if (replies.size() >= endpoint.roster.majority()) {
                return replies;
            }
            long elapsed = elapsedNanos();
            if (elapsed >= endpoint.timeoutNanos) {
                throw timedOut(round.shortfall());
            }
            if (elapsed < nextSend) {
                endpoint.clock.parkNanos(Math.min(nextSend, endpoint.timeoutNanos) - elapsed);
            } else {
                pause = Math.min(2 * pause, longestPause);
                nextSend = elapsed + pause;
                endpoint.broadcast(round);
            }
        }
    }

    private void checkUsable() {
        if (endpoint.isClosed()) {
            throw new IllegalStateException(describe("failed: the member is closed"));
        }
        if (endpoint.roster.hasRestarted(endpoint.roster.self)) {
            throw new MemberRestartedException(
                    describe(
                            "was refused: the cluster knew another member of this name,"
                                    + " so this one restarted empty or was started twice. It can join only a cluster that starts anew"));
        }
        if (Thread.currentThread().isInterrupted()) {
            throw interrupted();
        }
    }

    private long elapsedNanos() {
        return endpoint.clock.nanoTime() - start;
    }

    private long remainingNanos() {
        return endpoint.timeoutNanos - elapsedNanos();
    }

    private NoQuorumException timedOut(String reason) {
        long millis = TimeUnit.NANOSECONDS.toMillis(endpoint.timeoutNanos);
        return new NoQuorumException(describe("timed out after " + millis + " ms: " + reason));
    }

    private CancellationException interrupted() {
        return new CancellationException(describe("was interrupted"));
    }

    private String describe(String outcome) {
        return operation + " on member " + endpoint.name() + " " + outcome + "."
                + (mayTakeEffect ? " The update may still take effect." : "");
    }
}

package io.polylog.queue;

import io.polylog.engine.Backoff;

/** The queue's pauses. Each is short and fixed, and waits for nobody. */
final class Pauses {
    // In spins, of about 20 ns each.
    private static final int ASIDE = 16;
    private static final int BEHIND = 32;
    private static final int SEALER = 32;
    private static final int PRODUCER = 4;
    private static final int APPEND = 32;
    private static final int RETRY = 8;

    /** How often a thread looks at a slot whose producer has its ticket, before it gives up on that producer. */
    static final int LOOKS = 4;

    private Pauses() {}

    /** After an operation that met a rival, which then has the cache lines to itself for some dozens of its own. */
    static void stepAside() {
        Backoff.spin(ASIDE);
    }

    /** For a consumer that has caught up with a busy producer, and would take each line from it as it is written. */
    static void fallBehind() {
        Backoff.spin(BEHIND);
    }

    /** Before helping with a seal, since the thread that set it usually has an edit to install. */
    static void forSealer() {
        Backoff.spin(SEALER);
    }

    /** Before a look at a slot that is about to be filled. */
    static void forProducer() {
        Backoff.spin(PRODUCER);
    }

    /** Only one append at a time can succeed, so its losers keep away for longer than those of an offer. */
    static void afterLostAppend(int attempt) {
        Backoff.spin(APPEND << attempt);
    }

    /** Before retry 0, 1, 2 and so on. */
    static void beforeRetry(int retry) {
        Backoff.spin(RETRY << Math.min(retry & Integer.MAX_VALUE, 3));
    }
}

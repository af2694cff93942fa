package io.polylog.cluster;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Algorithm 6: linearizable max registers, each kept by a majority of the replicas, as one call sees one bank of them.
 * A register that holds only 0 or 1, or that one member writes in rising order, is also the paper's ABD register.
 */
record Registers(Call call, String bank, long epoch) {
    /** Thrown when a replica has dropped this epoch of the bank. Only {@link MaxArray} has more than one. */
    static final class GoneException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        GoneException() {
            super("a replica has moved on to a later epoch", null, false, false);
        }
    }

    Registers(Call call, String bank) {
        this(call, bank, 0);
    }

    Version read(int key) {
        return update(key, Version.ZERO);
    }

    /** Writes a value and reads the register, as one atomic step of at most two round trips. */
    Version update(int key, Version value) {
        return update(List.of(key), List.of(value)).get(0);
    }

    /** Reads many registers for the price of one. Each read is atomic, but they are in no order. */
    List<Version> collect(List<Integer> keys) {
        return update(keys, Collections.nCopies(keys.size(), Version.ZERO));
    }

    /**
     * Writes in one round trip, without the query. That is linearizable only if no greater value can have been written
     * before: otherwise a read that misses the greater one could return this one, which was never the maximum.
     */
    void store(int key, Version value) {
        store(List.of(key), List.of(value));
    }

    /** Does the same to many registers, which each replica changes in one step. */
    void store(List<Integer> keys, List<Version> values) {
        roundTrip(Message.Type.STORE, keys, values);
    }

    private List<Version> update(List<Integer> keys, List<Version> values) {
        List<Message> replies = roundTrip(Message.Type.QUERY, keys, List.of());
        List<Version> maxima = new ArrayList<>(values);
        boolean heldByMajority = true;
        for (int i = 0; i < keys.size(); i++) {
            long least = Long.MAX_VALUE;
            for (Message reply : replies) {
                Version held = reply.values().get(i);
                maxima.set(i, maxima.get(i).max(held));
                least = Math.min(least, held.number());
            }
            heldByMajority &= least == maxima.get(i).number();
        }
        // A read needs this round as much as a write: a later read's majority must meet what this one returns.
        if (!heldByMajority) {
            store(keys, maxima);
        }
        return maxima;
    }

    private List<Message> roundTrip(Message.Type type, List<Integer> keys, List<Version> values) {
        List<Message> replies = call.roundTrip(new Message(type, bank, epoch, keys, values));
        if (replies.stream().anyMatch(reply -> reply.type() == Message.Type.GONE)) {
            throw new GoneException();
        }
        return replies;
    }
}

package io.polylog.snapshot;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;

/**
 * Randomized helping (Algorithm 1), with its deterministic backstop.
 *
 * <p>Each writer of an object reads it too, and publishes what it read. A reader that writers keep disturbing may
 * return such a value, if the writer saw the reader's timestamp first. Looking at every writer would take n steps, so
 * writers also leave their ids all over {@code active}, where after n⁴ + 1 writes a random entry names a useful one
 * with probability 1 - 1/n. Every other probe visits the processes in turn instead, so 2n probes find any help that
 * there is, whatever the coins say.
 *
 * <p>Processes are numbered from 0. Calls for one process must be ordered by happens-before.
 */
final class Helping<V> {
    /** As many as have an id that fits a byte. */
    static final int MAX_PROCESSES = Byte.MAX_VALUE + 1;

    private static final VarHandle ACTIVE = MethodHandles.arrayElementVarHandle(byte[].class);

    private final List<Member<V>> processes;
    private final IntFunction<V> read;

    /** The ids of processes that helped lately, in n³ entries. */
    private final byte[] active;

    /** A value that some read returned. It is current if that read began after the taker's last incrementTS. */
    record Help<V>(boolean current, V value) {}

    /** Attaches helping to an object that starts as {@code initial} and that a process reads by {@code read}. */
    Helping(int n, V initial, IntFunction<V> read, Parameters parameters) {
        if (n < 1 || n > MAX_PROCESSES) {
            throw new IllegalArgumentException("processes must be from 1 to " + MAX_PROCESSES + ", but is " + n);
        }
        this.read = read;
        active = new byte[n * n * n];
        processes = new ArrayList<>(n);
        for (int i = 0; i < n; i++) {
            processes.add(new Member<>(n, initial, parameters.coins().get()));
        }
    }

    /** Asks for help. Must precede {@link #takeHelp} within the same read. */
    void incrementTS(int process) {
        Member<V> self = processes.get(process);
        long next = self.timestamp + 1;
        self.timestamp = next;
    }

    /** Reads the object, publishes the result for one process in turn, and returns it. */
    V giveHelp(int process) {
        Member<V> self = processes.get(process);
        long timestamp = processes.get(self.toHelp).timestamp;
        V value = read.apply(process);
        // The value goes first and is read last, so it is never older than the timestamp that vouches for it.
        self.helpVal = value;
        self.helpTS.set(self.toHelp, timestamp);
        ACTIVE.setVolatile(active, self.activeNext, (byte) process);
        self.toHelp = (self.toHelp + 1) % processes.size();
        self.activeNext = (self.activeNext + 1) % active.length;
        return value;
    }

    /** Looks at one helper in O(1) steps. A read numbers its probes 0, 1, 2 and so on. */
    Help<V> takeHelp(int process, int probe) {
        Member<V> self = processes.get(process);
        int id = probe % 2 == 0
                ? (byte) ACTIVE.getVolatile(active, Math.floorMod(self.coins.nextLong(), active.length))
                : (probe >>> 1) % processes.size();
        Member<V> helper = processes.get(id);
        boolean current = helper.helpTS.get(process) >= self.timestamp;
        return new Help<>(current, helper.helpVal);
    }

    /** The registers that one process writes and all read, and the plain fields that only it touches. */
    private static final class Member<V> {
        /** For each process, the timestamp that it had before some read that is no later than helpVal's. */
        final AtomicLongArray helpTS;

        final RandomGenerator coins;

        /** The paper's TS: how often this process has asked for help. */
        volatile long timestamp;

        /** The result of this process's last giveHelp, or the object's initial value. */
        volatile V helpVal;

        int toHelp;
        int activeNext;

        Member(int n, V initial, RandomGenerator coins) {
            this.coins = coins;
            helpTS = new AtomicLongArray(n);
            helpVal = initial;
        }
    }
}

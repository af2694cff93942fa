package io.polylog.sorted;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A cell that holds a {@link Run} of entries. Only the root may be empty. */
final class Leaf extends Node {
    /** The root of every new tree. It is of no tree's generation, so the first update copies it. */
    static final Leaf EMPTY = new Leaf(new Object(), 1, Run.EMPTY);

    /** Stands for a child that does not exist. Never in a tree. */
    static final Leaf NONE = new Leaf(new Object(), 1, Run.EMPTY);

    private static final Apart<Object> COOL = new Apart<>(MethodHandles.lookup(), "cool", Object.class, HotRun.class);

    /** How many updates in a row have changed only a value. A guess, so races on it are harmless. */
    private byte streak;

    Leaf(Object generation, int weight, Object[] run) {
        super(generation, weight);
        initialize(run);
    }

    /** Returns the entries in a {@linkplain #coldState cold state} of a leaf. */
    static Object[] runOf(@Nullable Object state) {
        return state instanceof Object[] run ? run : ((Seal) Objects.requireNonNull(state)).run;
    }

    /** Returns an array in which the keys of any state can be read. */
    static Object[] keysOf(@Nullable Object state) {
        return state instanceof HotRun hot ? hot.slots : runOf(state);
    }

    /** Tells whether a leaf in this cold state is surely in the live tree. */
    static boolean isLive(@Nullable Object state) {
        return state instanceof Object[] || (state != null && state.getClass() == Seal.class);
    }

    /** Returns the entries, or the last that this leaf had. */
    Object[] run() {
        return runOf(coldState());
    }

    /** The same for a caller that reads no value. */
    Object[] keys() {
        return keysOf(state());
    }

    /** Returns a state that is no {@link HotRun}, and whose entries this leaf had at some instant of the call. */
    @Nullable
    Object coldState() {
        Object seen = state();
        return seen instanceof HotRun hot ? COOL.call(this, hot) : seen;
    }

    /** Ends a hot state. If another has begun already, the result is a run that no CAS on this leaf will find. */
    Object cool(HotRun hot) {
        Object[] run = hot.freeze();
        compareAndSet(hot, run);
        Object seen = state();
        return seen == null || seen instanceof HotRun ? run : seen;
    }

    /** One attempt to go from {@code run} to {@code next}. A streak of {@code limit} new values makes the leaf hot. */
    boolean tryUpdate(Object[] run, Object[] next, int limit) {
        int length = next.length == run.length && next != run ? streak + 1 : 0;
        boolean heats = length >= limit;
        streak = (byte) (heats ? 0 : length);
        return compareAndSet(run, heats ? new HotRun(next) : next);
    }
}

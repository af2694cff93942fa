package io.polylog.sorted;

import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A cell that holds a {@link Run} of entries, or for a while an {@link Overlay}. Only the root may be empty. */
final class Leaf extends Node {
    /** The root of every new tree. It is of no tree's generation, so the first update copies it. */
    static final Leaf EMPTY = new Leaf(new Object(), 1, Run.EMPTY);

    /** Stands for a child that does not exist. Never in a tree. */
    static final Leaf NONE = new Leaf(new Object(), 1, Run.EMPTY);

    private static final Apart<Object> COOL = new Apart<>(MethodHandles.lookup(), "cool", Object.class, Overlay.class);

    /** How many updates in a row gave a key a new value, or if negative took the first key. Races are harmless. */
    private byte streak;

    /** The place of the last key to be inserted, from 1 at the end so that polls keep it, or 0. A guess too. */
    private byte newest;

    Leaf(Object generation, int weight, Object[] run) {
        super(generation, weight);
        initialize(run);
    }

    /** Returns the entries in a {@linkplain #coldState cold state}. */
    static Object[] runOf(@Nullable Object state) {
        return state instanceof Object[] run ? run : ((Seal) Objects.requireNonNull(state)).run;
    }

    /** Returns the array that has the keys of a {@linkplain #flatState flat state}. */
    static Object[] keysOf(@Nullable Object state) {
        return state instanceof HotRun hot ? hot.slots : runOf(state);
    }

    /** Returns the value at an index of those keys. */
    static Object valueOf(@Nullable Object state, int index) {
        return state instanceof HotRun hot ? hot.value(index) : Run.value(runOf(state), index);
    }

    /** Tells whether a leaf in this cold state was surely in the live tree when it had those entries. */
    static boolean isLive(@Nullable Object state) {
        return state instanceof Object[] || (state != null && state.getClass() == Seal.class);
    }

    /** Returns the entries, or the last that this leaf had. */
    Object[] run() {
        return runOf(coldState());
    }

    /** The same for a caller that reads no value. */
    Object[] keys() {
        return keysOf(flatState());
    }

    /** Returns a state that is no overlay, and whose entries this leaf had at some instant of the call. */
    @Nullable
    Object coldState() {
        Object seen = state();
        return seen instanceof Overlay overlay ? COOL.call(this, overlay) : seen;
    }

    /** The same, but leaves a {@link HotRun} as it is. */
    @Nullable
    Object flatState() {
        Object seen = state();
        return seen instanceof Chain chain ? COOL.call(this, chain) : seen;
    }

    /** Ends an overlay. If another has taken its place, the result is a run that no CAS on this leaf will find. */
    Object cool(Overlay overlay) {
        Object[] run = overlay.toRun();
        streak = 0;
        compareAndSet(overlay, run);
        Object seen = state();
        return seen == null || seen instanceof Overlay ? run : seen;
    }

    /** One attempt to go from {@code run} to {@code next}. A streak of {@code limit} new values makes the leaf hot. */
    boolean tryUpdate(Object[] run, Object[] next, int limit) {
        int newValues = next.length == run.length && next != run ? Math.max(streak, 0) + 1 : 0;
        boolean heats = newValues >= limit;
        streak = (byte) (heats ? 0 : newValues);
        return compareAndSet(run, heats ? new HotRun(run, next) : next);
    }

    /** Counts a poll, and tells whether it follows a streak of {@code limit}. */
    boolean countPoll(int limit) {
        int polls = Math.max(-streak, 0);
        if (polls >= limit) {
            return true;
        }
        streak = (byte) -(polls + 1);
        return false;
    }

    /** Records that this leaf was made by a removal of its predecessor's first key. */
    void markDraining() {
        streak = -1;
    }

    boolean isDraining() {
        return streak < 0;
    }

    /** Notes that a key is about to be inserted before this many others. */
    void noteInsertion(int keysAfter) {
        // Every new map begins with one and the same leaf, whose cache line should stay shared.
        if (newest != keysAfter + 1) {
            newest = (byte) (keysAfter + 1);
        }
    }

    /** Guesses which key of this leaf's run was the last to be inserted. */
    @Nullable
    Object newestKey(Object[] run) {
        int index = Run.size(run) - newest;
        return Run.has(run, index) ? Run.key(run, index) : null;
    }

    /** Takes over the guess of a leaf whose keys this one has, but for its last {@code keysAfter}. */
    Leaf inheritNewest(Leaf old, int keysAfter) {
        newest = (byte) (old.newest - keysAfter);
        return this;
    }
}

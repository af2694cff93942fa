package io.polylog.queue;

import io.polylog.engine.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Threads in the order of their arrival. Each keeps its place until it leaves by itself, from anywhere in the line.
 * Joining and leaving are lock-free and take O(1) steps without contention; waking is wait-free. Only making a place
 * allocates.
 */
final class WaitLine {
    /*
     *   door --> [ A ] --> [ gone ] --> [ B ] --> [ gone ] <-- last
     *              \_____________________^
     *
     * Places are added only at the end, and a link is only ever moved forwards, over places that are gone. So whoever
     * still waits can be reached from the door. The last place stays linked even if it is gone, since a newcomer may be
     * about to link itself there; that newcomer then unlinks it.
     *
     * Hence what Waiters relies on: while a place that has a successor can be reached from the door, some thread has
     * yet to return from join or leave for it.
     */

    /** How many places a wake-up looks at, and so how many threads can be waking at once. */
    static final int REACH = 8;

    private static final VarHandle LAST = Fields.handle(MethodHandles.lookup(), "last", Place.class);

    static {
        // The first use of a handle allocates, which leave must not.
        WaitLine rehearsal = new WaitLine();
        Place first = new Place();
        rehearsal.join(first);
        rehearsal.join(new Place());
        rehearsal.leave(first);
    }

    /** A thread's place. Each is used for one stay. */
    static final class Place {
        private static final VarHandle NEXT = Fields.handle(MethodHandles.lookup(), "next", Place.class);

        /** Set by a waker before it unparks the thread, and cleared by the thread. */
        volatile boolean woken;

        /** Null once the place is gone. */
        private volatile @Nullable Thread thread = Thread.currentThread();

        /** Null in the last place. An unlinked place points to itself, so that a stalled reader pins no later ones. */
        private volatile @Nullable Place next;

        /** An earlier place, with only gone ones in between. It may itself be gone. */
        private volatile Place previous = this;

        private boolean isGone() {
            return thread == null;
        }

        private boolean relink(@Nullable Place expected, Place target) {
            return NEXT.compareAndSet(this, expected, target);
        }
    }

    private final Place door = new Place();

    /** The last place, or the one before it. Never an unlinked one. */
    private volatile Place last = door;

    WaitLine() {
        door.thread = null;
    }

    void join(Place place) {
        while (true) {
            Place end = last;
            place.previous = end;
            if (end.relink(null, place)) {
                moveLast(end);
                if (isSkippable(end)) {
                    unlink(end);
                }
                return;
            }
            moveLast(end);
        }
    }

    void leave(Place place) {
        place.thread = null;
        // Or else a newcomer links itself later, and then sees that the place is gone.
        if (place.next != null) {
            unlink(place);
        }
    }

    /** Wakes the first thread within reach that has not been woken already, if there is one. */
    void wakeOne() {
        Place place = door.next;
        for (int seen = 0; place != null && seen < REACH; seen++) {
            Thread thread = place.thread;
            if (thread != null && !place.woken) {
                wake(place, thread);
                return;
            }
            place = place.next;
        }
    }

    private static void wake(Place place, Thread thread) {
        place.woken = true;
        try {
            LockSupport.unpark(thread);
        } catch (OutOfMemoryError e) {
            // Scheduling a virtual thread can fail. The caller's operation has taken effect, so the next one retries.
            place.woken = false;
        }
    }

    private void unlink(Place place) {
        moveLast(place);
        while (!trySkip(place)) {
            // A neighbour has left meanwhile.
        }
        place.next = place;
    }

    /** Links the nearest place before this one that is not gone to the nearest after it, or to the last. */
    private boolean trySkip(Place place) {
        Place before = place.previous;
        while (isSkippable(before)) {
            before = before.previous;
        }
        Place linked = Objects.requireNonNull(before.next);
        Place after = linked;
        while (after.isGone()) {
            Place next = after.next;
            if (next == null) {
                break;
            }
            if (next == after) {
                return false;
            }
            after = next;
        }
        if (!before.relink(linked, after)) {
            return false;
        }
        after.previous = before;
        // The earlier place may have gone since. Then whoever skips it finds this one gone too, and goes past it.
        return true;
    }

    private boolean isSkippable(Place place) {
        return place != door && place.isGone();
    }

    /** Moves {@link #last} on from a place that has a successor. */
    private void moveLast(Place from) {
        LAST.compareAndSet(this, from, from.next);
    }
}

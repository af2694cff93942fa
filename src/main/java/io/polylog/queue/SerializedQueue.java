package io.polylog.queue;

import java.io.InvalidObjectException;
import java.io.Serial;
import java.io.Serializable;
import java.util.Arrays;

/** The serial form of both queues. Its name and its fields' names and types are part of the format. */
final class SerializedQueue implements Serializable {
    /** In place of a capacity, marks a {@link WaitFreeQueue}. */
    static final int NOT_PARKING = 0;

    @Serial
    private static final long serialVersionUID = 1;

    private static final int CURRENT_VERSION = 1;

    private final int version;
    private final int capacity;

    @SuppressWarnings("serial") // As in any collection, that is up to the elements.
    private final Object[] elements;

    SerializedQueue(Object[] elements, int capacity) {
        this.version = CURRENT_VERSION;
        this.capacity = capacity;
        this.elements = elements;
    }

    @Serial
    private Object readResolve() throws InvalidObjectException {
        if (version != CURRENT_VERSION) {
            throw new InvalidObjectException(
                    "queue format " + version + " is unknown; this release reads " + CURRENT_VERSION);
        }
        if (capacity < 0 || elements == null || Arrays.asList(elements).contains(null)) {
            throw new InvalidObjectException("a queue with a negative capacity or a null element");
        }
        return capacity == NOT_PARKING
                ? new WaitFreeQueue<>(Arrays.asList(elements))
                : ParkingQueue.restore(capacity, Arrays.asList(elements));
    }
}

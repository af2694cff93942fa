package io.polylog.queue;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** A queue's iterator. As the JDK's do, it reads one element ahead: when it is made, and in each {@link #next}. */
final class QueueIterator<E> implements Iterator<E> {
    private final Scan scan;
    private @Nullable Object ahead;
    private boolean removable;

    /** Whether the scan has left the element ahead, as it has if {@link #next} ran out of memory. */
    private boolean passed;

    QueueIterator(@Nullable QueueCore queue) {
        this.scan = new Scan(queue);
        this.ahead = scan.next();
    }

    @Override
    public boolean hasNext() {
        return ahead != null;
    }

    @Override
    @SuppressWarnings("unchecked")
    public E next() {
        Object element = ahead;
        if (element == null) {
            throw new NoSuchElementException();
        }
        removable = false;
        if (!passed) {
            scan.note();
        }
        passed = true;
        ahead = scan.next();
        passed = false;
        removable = true;
        return (E) element;
    }

    @Override
    public void remove() {
        if (!removable) {
            throw new IllegalStateException("no call to next() since the last remove()");
        }
        scan.removeNoted();
        removable = false;
    }
}

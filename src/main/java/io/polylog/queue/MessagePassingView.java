package io.polylog.queue;

import java.util.Objects;
import org.jctools.queues.MessagePassingQueue;
import org.jspecify.annotations.Nullable;

/**
 * A {@link WaitFreeQueue} seen as a JCTools {@link MessagePassingQueue}, for any number of producers and consumers.
 * Only this class needs {@code org.jctools:jctools-core}, which you add to your own dependencies.
 *
 * <pre>{@code
 * MessagePassingQueue<String> messages = new MessagePassingView<>(new WaitFreeQueue<>());
 * messages.fill(() -> "tick", 3);
 * messages.drain(System.out::println);
 * }</pre>
 *
 * <p>Each method has the guarantee of the queue's method of that name. The relaxed methods are as strict as the plain
 * ones, since those are already wait-free. {@code drain} and {@code fill} are not atomic: they move one element at a
 * time, each wait-free, so a callback that throws affects no other element. As JCTools specifies, a null consumer,
 * supplier, wait strategy or exit condition is an {@link IllegalArgumentException}.
 *
 * @param <E> the type of the elements
 */
public final class MessagePassingView<E> implements MessagePassingQueue<E> {
    /** How many elements a fill without a limit adds, since the queue never becomes full. */
    private static final int FILL_BATCH = 4096;

    private final WaitFreeQueue<E> queue;

    /**
     * Creates a view. Changes through either show in both.
     *
     * @param queue the queue to show
     */
    public MessagePassingView(WaitFreeQueue<E> queue) {
        this.queue = Objects.requireNonNull(queue, "queue");
    }

    @Override
    public boolean offer(E element) {
        return queue.offer(element);
    }

    @Override
    public @Nullable E poll() {
        return queue.poll();
    }

    @Override
    public @Nullable E peek() {
        return queue.peek();
    }

    @Override
    public boolean relaxedOffer(E element) {
        return offer(element);
    }

    @Override
    public @Nullable E relaxedPoll() {
        return poll();
    }

    @Override
    public @Nullable E relaxedPeek() {
        return peek();
    }

    @Override
    public int size() {
        return queue.size();
    }

    @Override
    public boolean isEmpty() {
        return queue.isEmpty();
    }

    @Override
    public void clear() {
        queue.clear();
    }

    /** Returns {@link #UNBOUNDED_CAPACITY}. */
    @Override
    public int capacity() {
        return UNBOUNDED_CAPACITY;
    }

    /** Hands over elements until the queue is empty, which steady producers can put off. */
    @Override
    public int drain(Consumer<E> consumer) {
        return drain(consumer, Integer.MAX_VALUE);
    }

    /** Hands over elements until the queue is empty or the limit, which must not be negative, is reached. */
    @Override
    public int drain(Consumer<E> consumer, int limit) {
        requireGiven(consumer, "consumer");
        requireLimit(limit);
        for (int count = 0; count < limit; count++) {
            E element = queue.poll();
            if (element == null) {
                return count;
            }
            consumer.accept(element);
        }
        return limit;
    }

    /** Hands over elements until told to exit, and idles while there are none. */
    @Override
    public void drain(Consumer<E> consumer, WaitStrategy wait, ExitCondition exit) {
        requireGiven(consumer, "consumer");
        requireGiven(wait, "wait");
        requireGiven(exit, "exit");
        int idleCount = 0;
        while (exit.keepRunning()) {
            idleCount = drain(consumer, 1) == 0 ? wait.idle(idleCount) : 0;
        }
    }

    /** Adds a batch of 4,096 elements. */
    @Override
    public int fill(Supplier<E> supplier) {
        return fill(supplier, FILL_BATCH);
    }

    /** Adds as many elements as the limit, which must not be negative. */
    @Override
    public int fill(Supplier<E> supplier, int limit) {
        requireGiven(supplier, "supplier");
        requireLimit(limit);
        for (int count = 0; count < limit; count++) {
            queue.offer(supplier.get());
        }
        return limit;
    }

    /** Adds elements until told to exit. It never idles, since the queue never becomes full. */
    @Override
    public void fill(Supplier<E> supplier, WaitStrategy wait, ExitCondition exit) {
        requireGiven(supplier, "supplier");
        requireGiven(wait, "wait");
        requireGiven(exit, "exit");
        while (exit.keepRunning()) {
            queue.offer(supplier.get());
        }
    }

    /** Returns the queue's string form. */
    @Override
    public String toString() {
        return queue.toString();
    }

    private static void requireGiven(@Nullable Object argument, String name) {
        if (argument == null) {
            throw new IllegalArgumentException(name + " is null");
        }
    }

    private static void requireLimit(int limit) {
        if (limit < 0) {
            throw new IllegalArgumentException("the limit is negative: " + limit);
        }
    }
}

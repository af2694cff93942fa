import io.polylog.closed.ClosedObject;
import io.polylog.closed.ClosedType;
import io.polylog.closed.WaitFreeLong;
import java.util.ArrayList;
import java.util.List;

/**
 * A token-bucket rate limiter in which no request ever waits for another, or retries without bound.
 *
 * <p>To take a token is to subtract one but stop at empty; to refill is to add some but stop at full. Both have the
 * form "add, then clamp", and so has any sequence of them. That makes the bucket a closed type.
 */
public final class RateLimiter {
    private static final long CAPACITY = 100;
    private static final long TOKENS_PER_TICK = 20;
    private static final long TICK_MILLIS = 10;
    private static final int TICKS = 50;
    private static final int CLIENTS = 4;

    /** Adds an amount, then clamps the sum to a range. */
    record Adjust(long amount, long low, long high) {
        long applyTo(long tokens) {
            return Math.max(low, Math.min(high, tokens + amount));
        }
    }

    private static final ClosedType<Long, Adjust> BUCKET = ClosedType.of(
            (tokens, adjust) -> adjust.applyTo(tokens),
            (a, b) -> new Adjust(a.amount() + b.amount(), b.applyTo(a.low()), b.applyTo(a.high())));

    private final ClosedObject<Long, Adjust> tokens = ClosedObject.of(BUCKET, CAPACITY);

    /** Takes a token if there is one. The answer follows from the state that the operation met. */
    boolean tryAcquire() {
        return tokens.getAndApply(new Adjust(-1, 0, CAPACITY)) > 0;
    }

    /** Adds tokens, and returns how many of them fitted. */
    long refill(long count) {
        Adjust refill = new Adjust(count, 0, CAPACITY);
        long before = tokens.getAndApply(refill);
        return refill.applyTo(before) - before;
    }

    public static void main(String[] args) throws InterruptedException {
        RateLimiter limiter = new RateLimiter();
        WaitFreeLong admitted = new WaitFreeLong();
        WaitFreeLong refused = new WaitFreeLong();
        List<Thread> clients = new ArrayList<>();
        for (int i = 0; i < CLIENTS; i++) {
            Thread client = new Thread(() -> {
                while (!Thread.currentThread().isInterrupted()) {
                    (limiter.tryAcquire() ? admitted : refused).incrementAndGet();
                }
            });
            clients.add(client);
            client.start();
        }

        long issued = CAPACITY;
        for (int tick = 0; tick < TICKS; tick++) {
            Thread.sleep(TICK_MILLIS);
            issued += limiter.refill(TOKENS_PER_TICK);
        }
        for (Thread client : clients) {
            client.interrupt();
            client.join();
        }

        long left = limiter.tokens.get();
        System.out.printf(
                "%d tokens issued, %d left: %s requests admitted, %s refused%n", issued, left, admitted, refused);
        if (admitted.get() + left != issued) {
            throw new AssertionError("a token was lost or spent twice");
        }
    }
}

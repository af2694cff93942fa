import io.polylog.queue.ParkingQueue;
import io.polylog.queue.QueueClosedException;
import io.polylog.queue.WaitFreeSequence;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A pipeline on a thread pool: numbers go to workers that look for primes, and those are then logged in batches. Each
 * stage ends when its queue is closed and empty, so there is no poison pill.
 */
public final class ThreadPool {
    private static final int LIMIT = 200_000;
    private static final int WORKERS = 3;

    private final ParkingQueue<Integer> numbers = new ParkingQueue<>(1_000);
    private final ParkingQueue<Integer> primes = new ParkingQueue<>();
    private final WaitFreeSequence<Integer> log = new WaitFreeSequence<>();

    private ThreadPool() {}

    public static void main(String[] args) throws InterruptedException {
        ExecutorService pool = new ThreadPoolExecutor(WORKERS, WORKERS, 0, TimeUnit.SECONDS, new ParkingQueue<>());
        try {
            new ThreadPool().run(pool);
        } finally {
            pool.shutdownNow();
        }
    }

    private void run(ExecutorService pool) throws InterruptedException {
        // The last worker to end closes the next stage's queue.
        CompletableFuture<Void> workers = CompletableFuture.allOf(
                        Stream.generate(() -> CompletableFuture.runAsync(this::sift, pool))
                                .limit(WORKERS)
                                .toArray(CompletableFuture<?>[]::new))
                .whenComplete((result, failure) -> primes.close());

        for (int number = 2; number < LIMIT; number++) {
            numbers.put(number); // Waits while the workers are 1,000 behind.
        }
        numbers.close();

        int batches = write();
        workers.join();
        List<Integer> expected =
                IntStream.range(2, LIMIT).filter(ThreadPool::isPrime).boxed().toList();
        if (!log.asList().stream().sorted().toList().equals(expected)) {
            throw new AssertionError("a number was lost or handled twice");
        }
        System.out.printf("%,d primes below %,d, logged in %,d batches.%n", log.size(), LIMIT, batches);
    }

    private void sift() {
        try {
            while (true) {
                int number = numbers.take();
                if (isPrime(number)) {
                    primes.add(number);
                }
            }
        } catch (QueueClosedException end) {
            // Every number has been taken.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Logs until a drain comes back empty, which it does at once when the queue is closed. */
    private int write() throws InterruptedException {
        int batches = 0;
        for (List<Integer> batch = new ArrayList<>(); primes.drainTo(batch, 500, 1, TimeUnit.MINUTES) > 0; batches++) {
            batch.forEach(log::append);
            batch.clear();
        }
        return batches;
    }

    private static boolean isPrime(int number) {
        return IntStream.rangeClosed(2, (int) Math.sqrt(number)).noneMatch(divisor -> number % divisor == 0);
    }
}

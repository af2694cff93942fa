import io.polylog.queue.ParkingQueue;
import io.polylog.queue.WaitFreeSequence;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** A pool with a bounded work queue looks for primes, and logs each find in the order in which it was made. */
public final class ThreadPool {
    private static final int LIMIT = 200_000;

    private ThreadPool() {}

    public static void main(String[] args) throws InterruptedException {
        // When the queue is full the submitter runs the task itself, which holds it back.
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                4, 4, 0, TimeUnit.SECONDS, new ParkingQueue<>(1_000), new ThreadPoolExecutor.CallerRunsPolicy());
        WaitFreeSequence<Integer> log = new WaitFreeSequence<>();

        IntStream.range(2, LIMIT)
                .forEach(number -> pool.execute(() -> {
                    if (isPrime(number) && log.append(number) == 9_999) {
                        System.out.printf("The 10,000th find was %,d.%n", number);
                    }
                }));
        pool.shutdown();
        if (!pool.awaitTermination(1, TimeUnit.MINUTES)) {
            throw new AssertionError("the pool did not finish");
        }

        List<Integer> expected =
                IntStream.range(2, LIMIT).filter(ThreadPool::isPrime).boxed().toList();
        if (!log.asList().stream().sorted().toList().equals(expected)) {
            throw new AssertionError("a task was lost or ran twice");
        }
        System.out.printf("%,d primes below %,d.%n", log.size(), LIMIT);
    }

    private static boolean isPrime(int number) {
        return IntStream.rangeClosed(2, (int) Math.sqrt(number)).noneMatch(divisor -> number % divisor == 0);
    }
}

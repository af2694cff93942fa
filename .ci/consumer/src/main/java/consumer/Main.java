package consumer;

import io.polylog.queue.WaitFreeQueue;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Uses every shared-memory structure from a pool, from virtual threads, and from a class loader that goes away. */
public final class Main {
    private Main() {}

    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try {
            Workout.run(pool, 4, 1_000);
            System.out.println("platform threads: ok");
            awaitCollection(runInOwnLoader(pool));
            System.out.println("class loader collected while its threads live: ok");
        } finally {
            pool.shutdownNow();
        }
        if (Runtime.version().feature() >= 21) {
            Executor virtual = (Executor)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
            Workout.run(virtual, 100_000, 1);
            System.out.println("100,000 virtual threads: ok");
        }
    }

    private static WeakReference<ClassLoader> runInOwnLoader(Executor pool) throws Exception {
        URL[] path = {locationOf(WaitFreeQueue.class), locationOf(Workout.class)};
        try (URLClassLoader loader = new URLClassLoader(path, null)) {
            Class<?> workout = loader.loadClass(Workout.class.getName());
            if (loader.loadClass(WaitFreeQueue.class.getName()) == WaitFreeQueue.class) {
                throw new AssertionError("the loader did not load its own copy");
            }
            workout.getMethod("run", Executor.class, int.class, int.class).invoke(null, pool, 4, 1_000);
            return new WeakReference<>(loader);
        }
    }

    private static URL locationOf(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation();
    }

    private static void awaitCollection(WeakReference<ClassLoader> loader) throws InterruptedException {
        for (int round = 0; !loader.refersTo(null); round++) {
            if (round == 50) {
                throw new AssertionError("something still holds the class loader");
            }
            System.gc();
            Thread.sleep(20);
        }
    }
}

import io.polylog.snapshot.AtomicSnapshot;
import io.polylog.snapshot.MaxRegister;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * A pipeline of four stages, each of which follows the one before it. A monitor sees all their positions at one
 * instant, so no stage ever seems to be ahead of its source, as it could if the positions were read one by one.
 *
 * <p>Run with {@code java -cp target/classes docs/examples/Watermark.java}.
 */
public final class Watermark {
    private static final int STAGES = 4;
    private static final long RECORDS = 200_000;
    private static final long PAUSE_NANOS = 50_000;

    private Watermark() {}

    public static void main(String[] args) throws InterruptedException {
        AtomicSnapshot<Long> positions = new AtomicSnapshot<>(STAGES, 0L, Math::min);
        MaxRegister longestBacklog = new MaxRegister(0);

        List<Thread> stages = new ArrayList<>();
        for (int i = 0; i < STAGES; i++) {
            int stage = i;
            stages.add(new Thread(() -> runStage(stage, positions, longestBacklog)));
        }
        stages.forEach(Thread::start);

        long scans = 0;
        do {
            List<Long> view = positions.scan();
            for (int stage = 1; stage < STAGES; stage++) {
                if (view.get(stage) > view.get(stage - 1)) {
                    throw new AssertionError("a stage is ahead of its source: " + view);
                }
            }
            scans++;
            LockSupport.parkNanos(PAUSE_NANOS);
        } while (positions.aggregate() < RECORDS); // The minimum: every stage has got this far.

        for (Thread stage : stages) {
            stage.join();
        }
        System.out.printf("%,d scans, all consistent; the stages ended at %s%n", scans, positions);
        System.out.printf("the longest backlog of any stage was %,d records%n", longestBacklog.read());
    }

    private static void runStage(int stage, AtomicSnapshot<Long> positions, MaxRegister longestBacklog) {
        long done = 0;
        while (done < RECORDS) {
            long available = stage == 0 ? done + 1 : positions.scan().get(stage - 1);
            if (available == done) {
                LockSupport.parkNanos(PAUSE_NANOS);
            } else {
                longestBacklog.write(available - done);
                positions.update(stage, ++done);
            }
        }
    }
}

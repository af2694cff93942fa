package consumer;

import io.polylog.cell.Cell;
import io.polylog.cell.LongCell;
import io.polylog.closed.ClosedObject;
import io.polylog.closed.ClosedType;
import io.polylog.closed.WaitFreeBits;
import io.polylog.closed.WaitFreeFlag;
import io.polylog.closed.WaitFreeLong;
import io.polylog.closed.WaitFreePair;
import io.polylog.closed.WaitFreeReference;
import io.polylog.queue.ParkingQueue;
import io.polylog.queue.WaitFreeQueue;
import io.polylog.queue.WaitFreeSequence;
import io.polylog.snapshot.AtomicSnapshot;
import io.polylog.snapshot.BoundedMaxArray;
import io.polylog.snapshot.BoundedMaxRegister;
import io.polylog.snapshot.MaxRegister;
import io.polylog.snapshot.RegisterSnapshot;
import io.polylog.sorted.ChromaticTreeMap;
import io.polylog.sorted.ChromaticTreeSet;
import io.polylog.universal.CopyOnWriteObject;
import io.polylog.universal.WaitFreeMemory;
import io.polylog.universal.WaitFreeObject;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.LongAdder;

/** One of each structure, used by many threads at once, with a result that can be checked. */
public final class Workout {
    private final Cell<Integer> cell = new Cell<>(0);
    private final LongCell longCell = new LongCell(0);
    private final ParkingQueue<String> gate = new ParkingQueue<>();
    private final WaitFreeQueue<Integer> queue = new WaitFreeQueue<>();
    private final WaitFreeSequence<Integer> log = new WaitFreeSequence<>();
    private final ChromaticTreeMap<Integer, Integer> map = new ChromaticTreeMap<>();
    private final ChromaticTreeSet<Integer> set = new ChromaticTreeSet<>();
    private final WaitFreeObject<Integer> object = WaitFreeObject.of(0);
    private final CopyOnWriteObject<int[]> copied = CopyOnWriteObject.of(new int[1], int[]::clone);
    private final WaitFreeMemory memory = WaitFreeMemory.ofSize(1_000);
    private final WaitFreeMemory limitedMemory = WaitFreeMemory.ofSize(1_000, 2);
    private final WaitFreeLong tickets = new WaitFreeLong();
    private final WaitFreeBits bits = new WaitFreeBits();
    private final WaitFreeFlag flag = new WaitFreeFlag();
    private final WaitFreeReference<Integer> reference = new WaitFreeReference<>(0);
    private final WaitFreePair<String> pair = new WaitFreePair<>("first", "second");
    private final ClosedObject<Long, Long> sum = ClosedObject.of(new Addition(), 0L);
    private final MaxRegister max = new MaxRegister();
    private final BoundedMaxRegister boundedMax = new BoundedMaxRegister(1 << 20);
    private final BoundedMaxArray maxArray = new BoundedMaxArray(1 << 20);
    private final AtomicSnapshot<Integer> snapshot = new AtomicSnapshot<>(8, 0, Integer::sum);
    private final RegisterSnapshot<Integer> registerSnapshot = new RegisterSnapshot<>(2, 0);

    /** A component of the register snapshot has one writer at a time: whoever took its number from here. */
    private final ParkingQueue<Integer> writerRoles = new ParkingQueue<>(List.of(0, 1));

    private final LongAdder polled = new LongAdder();
    private final LongAdder swappedOut = new LongAdder();
    private final LongAdder flagWinners = new LongAdder();

    private Workout() {}

    /** Runs an even number of rounds in all. Every task is parked on one queue before any begins. */
    public static void run(Executor executor, int tasks, int rounds) throws InterruptedException {
        Workout workout = new Workout();
        ParkingQueue<String> arrivals = new ParkingQueue<>(16);
        CompletableFuture<?>[] results = new CompletableFuture<?>[tasks];
        for (int i = 0; i < tasks; i++) {
            results[i] = CompletableFuture.runAsync(() -> workout.task(arrivals, rounds), executor);
        }
        for (int i = 0; i < tasks; i++) {
            arrivals.take();
        }
        for (int i = 0; i < tasks; i++) {
            workout.gate.put("go");
        }
        CompletableFuture.allOf(results).join();
        workout.check(tasks * rounds);
    }

    private void task(ParkingQueue<String> arrivals, int rounds) {
        try {
            arrivals.put("here");
            gate.take();
            for (int i = 0; i < rounds; i++) {
                round((int) tickets.incrementAndGet());
            }
        } catch (InterruptedException e) {
            throw new CompletionException(e);
        }
    }

    private void round(int ticket) throws InterruptedException {
        incrementCells();
        queue.offer(ticket);
        polled.add(queue.remove());
        expect("log entry", ticket, log.get(log.append(ticket)));
        map.merge(ticket % 100, 1, Integer::sum);
        set.add(ticket);
        object.updateAndGet(count -> count + 1);
        copied.execute(count -> count[0]++);
        memory.execute(words -> words.addAndGet(999, 1));
        limitedMemory.execute(words -> words.addAndGet(999, 1));
        bits.getAndXor(1);
        flagWinners.add(flag.testAndSet() ? 0 : 1);
        swappedOut.add(reference.getAndSet(ticket));
        pair.swap();
        sum.getAndApply(1L);
        max.write(ticket);
        boundedMax.write(ticket);
        maxArray.writeRight(ticket);
        snapshot.update(ticket % 8, 1);
        int role = writerRoles.take();
        registerSnapshot.update(role, registerSnapshot.scan().get(role) + 1);
        writerRoles.put(role);
    }

    private void incrementCells() {
        Cell.Link<Integer> link;
        do {
            link = cell.loadLinked();
        } while (!cell.storeConditional(link, link.value() + 1));
        LongCell.Link longLink;
        do {
            longLink = longCell.loadLinked();
        } while (!longCell.storeConditional(longLink, longLink.value() + 1));
    }

    private void check(int rounds) {
        long ticketSum = rounds * (rounds + 1L) / 2;
        expect("Cell", rounds, cell.read());
        expect("LongCell", rounds, longCell.read());
        expect("WaitFreeQueue", ticketSum, polled.sum());
        expect("WaitFreeSequence", rounds, log.size());
        expect(
                "ChromaticTreeMap",
                rounds,
                map.values().stream().mapToInt(count -> count).sum());
        expect("ChromaticTreeSet", rounds, set.size());
        expect("WaitFreeObject", rounds, object.get());
        expect("CopyOnWriteObject", rounds, copied.<Integer>read(count -> count[0]));
        expect("WaitFreeMemory", 2L * rounds, memory.get(999) + limitedMemory.get(999));
        expect("WaitFreeLong", rounds, tickets.get());
        expect("WaitFreeBits", 0, bits.get());
        expect("WaitFreeFlag", 1, flagWinners.sum());
        expect("WaitFreeReference", ticketSum, swappedOut.sum() + reference.get());
        expect("WaitFreePair", 0, pair.get().first().compareTo("first"));
        expect("ClosedObject", rounds, sum.get());
        expect(
                "max registers",
                3L * rounds,
                max.read() + boundedMax.read() + maxArray.scan().right());
        expect("AtomicSnapshot", 8, snapshot.aggregate());
        expect(
                "RegisterSnapshot",
                rounds,
                registerSnapshot.scan().stream().mapToInt(count -> count).sum());
    }

    private static void expect(String what, long expected, long actual) {
        if (expected != actual) {
            throw new AssertionError(what + ": expected " + expected + ", but got " + actual);
        }
    }

    private static final class Addition implements ClosedType<Long, Long> {
        @Override
        public Long apply(Long state, Long amount) {
            return state + amount;
        }

        @Override
        public Long compose(Long first, Long second) {
            return first + second;
        }
    }
}

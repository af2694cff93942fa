import io.polylog.universal.CopyOnWriteObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * A limit order book, written as plain single-threaded code and shared by four traders without a lock. A trader that is
 * descheduled in the middle of a match holds nobody up, and a quote never shows half a match.
 */
public final class OrderBook {
    private static final int TRADERS = 4;
    private static final int ORDERS_EACH = 25_000;

    private OrderBook() {}

    record Order(boolean buys, int price, long quantity) {}

    /** Knows nothing of threads. Each side maps a price to the quantity that rests there, best price first. */
    static final class Book {
        private final NavigableMap<Integer, Long> bids = new TreeMap<Integer, Long>().descendingMap();
        private final NavigableMap<Integer, Long> asks = new TreeMap<>();

        Book copy() {
            Book copy = new Book();
            copy.bids.putAll(bids);
            copy.asks.putAll(asks);
            return copy;
        }

        /** Matches an order against the other side, rests what is left, and returns the quantity traded. */
        long place(Order order) {
            NavigableMap<Integer, Long> acceptable = (order.buys() ? asks : bids).headMap(order.price(), true);
            long open = order.quantity();
            while (open > 0 && !acceptable.isEmpty()) {
                Map.Entry<Integer, Long> best = acceptable.pollFirstEntry();
                long traded = Math.min(open, best.getValue());
                open -= traded;
                if (traded < best.getValue()) {
                    acceptable.put(best.getKey(), best.getValue() - traded);
                }
            }
            if (open > 0) {
                (order.buys() ? bids : asks).merge(order.price(), open, Long::sum);
            }
            return order.quantity() - open;
        }

        /** Places an order only if it trades in full. It need not undo a partial match: to throw discards that. */
        long fillOrKill(Order order) {
            if (place(order) < order.quantity()) {
                throw new Killed();
            }
            return order.quantity();
        }

        boolean isCrossed() {
            return !bids.isEmpty() && !asks.isEmpty() && bids.firstKey() >= asks.firstKey();
        }

        long resting() {
            return total(bids) + total(asks);
        }

        private static long total(Map<Integer, Long> side) {
            return side.values().stream().mapToLong(Long::longValue).sum();
        }
    }

    static final class Killed extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    record Tally(long placed, long traded, long killed) {
        Tally plus(Tally other) {
            return new Tally(placed + other.placed, traded + other.traded, killed + other.killed);
        }
    }

    public static void main(String[] args) throws Exception {
        CopyOnWriteObject<Book> book = CopyOnWriteObject.of(new Book(), Book::copy);

        List<Callable<Tally>> traders = new ArrayList<>();
        for (int seed = 0; seed < TRADERS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            traders.add(() -> trade(book, random));
        }
        Tally all = new Tally(0, 0, 0);
        ExecutorService pool = Executors.newFixedThreadPool(TRADERS);
        try {
            for (Future<Tally> tally : pool.invokeAll(traders)) {
                all = all.plus(tally.get());
            }
        } finally {
            pool.shutdown();
        }

        // Each share traded was placed twice, by a buyer and by a seller. All the others must still rest.
        long resting = book.read(Book::resting);
        if (all.placed() != 2 * all.traded() + resting) {
            throw new AssertionError("shares were lost or invented: " + all + ", " + resting + " resting");
        }
        System.out.printf(
                "%,d shares placed = 2 x %,d traded + %,d resting; %,d orders killed%n",
                all.placed(), all.traded(), resting, all.killed());
    }

    private static Tally trade(CopyOnWriteObject<Book> book, SplittableRandom random) {
        Tally tally = new Tally(0, 0, 0);
        for (int i = 0; i < ORDERS_EACH; i++) {
            // An update may run more than once and on other threads, so dice are rolled and tallies kept outside it.
            Order order = new Order(random.nextBoolean(), random.nextInt(95, 106), random.nextInt(1, 100));
            boolean allOrNothing = random.nextInt(10) == 0;
            try {
                long traded = book.update(copy -> allOrNothing ? copy.fillOrKill(order) : copy.place(order));
                tally = tally.plus(new Tally(order.quantity(), traded, 0));
            } catch (Killed e) {
                tally = tally.plus(new Tally(0, 0, 1));
            }
            if (book.read(Book::isCrossed)) {
                throw new AssertionError("a query saw a bid at or above an ask");
            }
        }
        return tally;
    }
}

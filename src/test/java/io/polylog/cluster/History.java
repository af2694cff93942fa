package io.polylog.cluster;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Records calls on a vector of maxima, and decides whether they are linearizable. That covers a max register, a max
 * array, and a snapshot whose members write rising numbers.
 */
final class History {
    private static final long NEVER = Long.MAX_VALUE;

    /** A read has a result; a write has none. A write that threw never returns, so it may take effect at any time. */
    private record Event(long called, long returned, int component, long value, List<Long> result) {
        @Override
        public String toString() {
            String what = result == null ? "write " + value + " to " + component : "read " + result;
            return "  " + called + " to " + (returned == NEVER ? "never" : returned) + ": " + what;
        }
    }

    private final int components;
    private final AtomicLong clock = new AtomicLong();
    private final List<Event> events = new ArrayList<>();

    History(int components) {
        this.components = components;
    }

    void write(int component, long value, Runnable call) {
        long called = clock.incrementAndGet();
        long returned = NEVER;
        try {
            call.run();
            returned = clock.incrementAndGet();
        } finally {
            add(new Event(called, returned, component, value, null));
        }
    }

    List<Long> read(Supplier<List<Long>> call) {
        long called = clock.incrementAndGet();
        List<Long> result = call.get();
        add(new Event(called, clock.incrementAndGet(), 0, 0, result));
        return result;
    }

    private synchronized void add(Event event) {
        events.add(event);
    }

    /**
     * Builds a linearization greedily, from the calls that no remaining call precedes. No search is needed: it is never
     * wrong to place a read that matches the state, nor a write that exceeds no remaining read.
     */
    synchronized void assertLinearizable() {
        List<Event> remaining = new ArrayList<>(events);
        Long[] state = new Long[components];
        Arrays.fill(state, 0L);
        while (!remaining.isEmpty()) {
            long firstReturn =
                    remaining.stream().mapToLong(Event::returned).min().orElseThrow();
            Event next = remaining.stream()
                    .filter(event -> event.called() < firstReturn && fits(event, state, remaining))
                    .findFirst()
                    .orElseThrow(() -> new AssertionError("not linearizable beyond " + List.of(state) + ":\n" + this));
            remaining.remove(next);
            state[next.component()] = Math.max(state[next.component()], next.value());
        }
    }

    private static boolean fits(Event event, Long[] state, List<Event> remaining) {
        if (event.result() != null) {
            return event.result().equals(List.of(state));
        }
        return remaining.stream()
                .allMatch(other -> other.result() == null || other.result().get(event.component()) >= event.value());
    }

    @Override
    public synchronized String toString() {
        return events.stream().map(Event::toString).collect(Collectors.joining("\n"));
    }
}

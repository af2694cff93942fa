package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Comparator;

/** A key that its owner may change or free once it has left the map. */
final class Job implements Comparable<Job> {
    private static final Comparator<Job> ORDER =
            Comparator.<Job>comparingInt(job -> job.rank).thenComparingInt(job -> job.id);

    final int id;
    int rank;
    boolean freed;

    Job(int rank, int id) {
        this.rank = rank;
        this.id = id;
    }

    @Override
    public int compareTo(Job other) {
        assertFalse(freed || other.freed, "a freed key is compared");
        return ORDER.compare(this, other);
    }
}

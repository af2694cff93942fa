package io.polylog.queue;

import io.polylog.queue.Request.Kind;

/** The paper's prefix sums: how many operations of each kind a node has ever taken in from each source. Immutable. */
record Counts(Tally seat, Tally left, Tally right) {
    static final Counts NONE = new Counts(Tally.NONE, Tally.NONE, Tally.NONE);

    /** A node's sources, in the order in which a block lists their operations. */
    enum Source {
        SEAT,
        LEFT,
        RIGHT
    }

    Tally from(Source source) {
        return switch (source) {
            case SEAT -> seat;
            case LEFT -> left;
            case RIGHT -> right;
        };
    }

    long total(Kind kind) {
        return seat.of(kind) + left.of(kind) + right.of(kind);
    }

    Tally totals() {
        return new Tally(total(Kind.OFFER), total(Kind.PEEK), total(Kind.POLL));
    }

    /** A count of each kind of operation. */
    record Tally(long offers, long peeks, long polls) {
        static final Tally NONE = new Tally(0, 0, 0);

        long of(Kind kind) {
            return switch (kind) {
                case OFFER -> offers;
                case PEEK -> peeks;
                case POLL -> polls;
            };
        }

        long sum() {
            return offers + peeks + polls;
        }

        Tally plusOne(Kind kind) {
            return switch (kind) {
                case OFFER -> new Tally(offers + 1, peeks, polls);
                case PEEK -> new Tally(offers, peeks + 1, polls);
                case POLL -> new Tally(offers, peeks, polls + 1);
            };
        }
    }
}

package io.polylog.universal;

import io.polylog.engine.SeatTree;

/** Each construction, with its fast path on and off. */
enum Variant {
    F,
    F_SEATED,
    S,
    S_SEATED,
    LS,
    LS_SEATED,
    BLS,
    BLS_SEATED;

    int retries() {
        return name().endsWith("_SEATED") ? 0 : SeatTree.DEFAULT_RETRIES;
    }

    Register create() {
        return switch (this) {
            case F, F_SEATED -> Register.immutable(retries());
            case S, S_SEATED -> Register.copied(retries());
            case LS, LS_SEATED -> Register.inBlocks(SRedBlue.NO_LIMIT, retries());
            case BLS, BLS_SEATED -> Register.inBlocks(1, retries());
        };
    }
}

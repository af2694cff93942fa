package io.polylog.snapshot;

/** The two components of a max array at one instant. */
record Sides<V>(V left, V right) {}

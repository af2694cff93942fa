/**
 * Max registers, which keep the largest value written, and snapshots, which read many components at one instant.
 *
 * <p>{@link io.polylog.snapshot.MaxRegister} and {@link io.polylog.snapshot.AtomicSnapshot} use compare-and-set, and
 * are the ones to pick for speed. {@link io.polylog.snapshot.BoundedMaxRegister},
 * {@link io.polylog.snapshot.BoundedMaxArray} and {@link io.polylog.snapshot.RegisterSnapshot} synchronize by reads and
 * writes alone, after Aspnes and Censor-Hillel, <i>Atomic snapshots in O(log³ n) steps using randomized helping</i>.
 */
@NullMarked
package io.polylog.snapshot;

import org.jspecify.annotations.NullMarked;

/**
 * Max registers, max arrays and atomic snapshots that are shared by a fixed set of JVMs, and that stay linearizable
 * and live while a majority of them is up.
 *
 * <p>Start from {@link io.polylog.cluster.ClusterMember#builder}, which needs JGroups, and H2's MVStore if it is given
 * a directory. A member on a {@link io.polylog.cluster.Transport} of your own needs neither.
 *
 * <p>The algorithms are those of section 6 of Aspnes and Censor-Hillel, <i>Atomic snapshots in O(log³ n) steps using
 * randomized helping</i>, except for the direct snapshot, which is this library's own.
 */
@NullMarked
package io.polylog.cluster;

import org.jspecify.annotations.NullMarked;

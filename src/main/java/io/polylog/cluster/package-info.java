/**
 * Max registers, max arrays and atomic snapshots that are shared by a fixed set of JVMs, and that stay linearizable
 * and live while a majority of them is up.
 *
 * <p>Start from {@link io.polylog.cluster.ClusterMember}. It speaks through a {@link io.polylog.cluster.Transport};
 * {@link io.polylog.cluster.JGroupsTransport} is one, and is the only class here that needs JGroups.
 *
 * <p>The algorithms are those of section 6 of Aspnes and Censor-Hillel, <i>Atomic snapshots in O(log³ n) steps using
 * randomized helping</i>.
 */
@NullMarked
package io.polylog.cluster;

import org.jspecify.annotations.NullMarked;

/**
 * First-in-first-out structures on the block tree of Naderibeni and Ruppert.
 *
 * <ul>
 *   <li>{@link io.polylog.queue.WaitFreeQueue} replaces {@link java.util.concurrent.ConcurrentLinkedQueue}.
 *   <li>{@link io.polylog.queue.ParkingQueue} replaces {@link java.util.concurrent.LinkedBlockingQueue}.
 *   <li>{@link io.polylog.queue.WaitFreeSequence} is an append-only log.
 *   <li>{@link io.polylog.queue.MessagePassingView} serves code written against JCTools.
 * </ul>
 *
 * <p>In the stated costs, a <i>step</i> is an access to shared memory, k is the number of threads that contend, and q
 * is the number of elements.
 */
@NullMarked
package io.polylog.queue;

import org.jspecify.annotations.NullMarked;

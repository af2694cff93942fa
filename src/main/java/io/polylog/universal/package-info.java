/**
 * Makes any object wait-free, by the RedBlue universal constructions of Fatourou and Kallimanis.
 *
 * <ul>
 *   <li>{@link io.polylog.universal.WaitFreeObject} holds an immutable state, as an {@code AtomicReference} does.
 *   <li>{@link io.polylog.universal.CopyOnWriteObject} holds an ordinary mutable object, given a way to copy it.
 *   <li>{@link io.polylog.universal.WaitFreeMemory} holds a large array of words, and copies only what is written.
 * </ul>
 *
 * <h2 id="operations">Rules for operations</h2>
 *
 * <p><b>An operation may run more than once, on other threads, on several at a time, and even after its call has
 * returned.</b> Exactly one run counts. So it must have no effect but on the state that it is given, must not depend on
 * the thread that runs it, and must capture nothing that changes later. It must also end without waiting for anybody:
 * the progress guarantees count a run as one local step.
 *
 * <p><b>An operation that throws</b> has no effect. Its own caller gets the exception, whose stack trace may be another
 * thread's, and the operations that were applied together with it go through.
 *
 * <p><b>A {@link java.lang.VirtualMachineError}</b>, such as running out of memory or stack, is only ever thrown to the
 * thread that suffered it. A thread that suffers one while it runs another's operation hands that operation back and
 * goes on. Only if the operation has come back three times, and each time ran well for its caller, does the helper take
 * the error for its own. A call that ends in such an error takes effect at most once, possibly later.
 *
 * <p><b>An operation that calls back into its own object</b> may read it, and sees the latest committed state. To update
 * it from there is a mistake, but never hangs. The inner update throws {@link java.lang.IllegalStateException}, which
 * fails the operation unless it is caught. The check misses a {@code WaitFreeObject}'s first run of an operation, and
 * may miss other runs while other threads update too. The inner update then takes effect on its own, like any side
 * effect, and the operation's own change is discarded and tried again.
 *
 * <h2>Costs</h2>
 *
 * <p>A step is an access to shared memory, k is the number of threads that contend during a call, and n is the largest
 * thread id. All methods have volatile memory effects.
 */
@NullMarked
package io.polylog.universal;

import org.jspecify.annotations.NullMarked;

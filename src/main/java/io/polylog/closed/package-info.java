/**
 * Wait-free objects of <em>closed</em> types, in which any two operations compose into one.
 *
 * <p>Threads that contend merge their operations on the way up a tree, and a single composed operation is applied for
 * all of them. With k contending threads an update costs O(log² k) steps, shared and local alike. The construction is
 * from King Yang Tan's thesis, <cite>On the Complexity of Implementing Certain Classes of Shared Objects</cite> (2003).
 *
 * <p>{@link io.polylog.closed.ClosedObject} does this for any {@link io.polylog.closed.ClosedType}. Ready-made are
 * {@link io.polylog.closed.WaitFreeLong} (add, multiply, write), {@link io.polylog.closed.WaitFreeBits} (and, or, xor,
 * complement), {@link io.polylog.closed.WaitFreeFlag} (test-and-set), {@link io.polylog.closed.WaitFreeReference}
 * (swap) and {@link io.polylog.closed.WaitFreePair} (move and swap between two registers).
 *
 * <p>Wait-freedom presumes that any thread can run any operation. {@link io.polylog.closed.ClosedObject} says what
 * happens when one cannot, for lack of stack or memory or because it is initializing a class.
 */
@NullMarked
package io.polylog.closed;

import org.jspecify.annotations.NullMarked;

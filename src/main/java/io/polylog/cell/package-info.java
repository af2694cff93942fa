/**
 * The synchronization primitives that the papers assume and the JVM lacks, built on compare-and-set.
 *
 * <p>{@link io.polylog.cell.Cell} and {@link io.polylog.cell.LongCell} offer load-linked, store-conditional and
 * validate for any value. {@link io.polylog.cell.FreshCell} does so without a box, for callers that store a new
 * object each time. {@link io.polylog.cell.DataRecord} extends the three to several nodes at once: LLX, SCX and VLX.
 */
@NullMarked
package io.polylog.cell;

import org.jspecify.annotations.NullMarked;

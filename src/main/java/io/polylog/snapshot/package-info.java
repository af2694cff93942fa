/** Max registers, which keep the largest value written, and snapshots, which read many components at one instant. */
@NullMarked
package io.polylog.snapshot;

import org.jspecify.annotations.NullMarked;

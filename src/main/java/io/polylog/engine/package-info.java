/**
 * What the constructions share: double refresh, the seat tree, the fast path, back-off and padding. Not exported, and
 * no part of the API.
 */
@NullMarked
package io.polylog.engine;

import org.jspecify.annotations.NullMarked;

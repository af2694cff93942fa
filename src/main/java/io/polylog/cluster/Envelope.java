package io.polylog.cluster;

import java.util.List;

/**
 * A message as it travels.
 *
 * @param round the paper's t, which a reply repeats
 * @param incarnations the sender's {@link Roster}
 */
record Envelope(int from, int to, long round, List<Long> incarnations, Message message) {}

package io.polylog.cluster;

import io.polylog.testing.Effort;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Stops a call between two messages to let other members make whole calls, which may be stopped in turn. Each request
 * reaches a bare majority, chosen at random. That needs no threads, so it tries far more short races than the simulated
 * network can.
 */
class InterleavingTest {
    private static final List<String> NAMES = List.of("a", "b", "c");

    @ParameterizedTest
    @CsvSource({"MAX_REGISTER, 2000, 0.3", "MAX_ARRAY, 1500, 0.04", "SNAPSHOT, 300, 0.03"})
    void nestedCallsAreLinearizable(Subject subject, int seeds, double interruptions) {
        for (int seed = 0; seed < Effort.times(seeds); seed++) {
            try {
                new Run(subject, seed, interruptions).check();
            } catch (AssertionError e) {
                throw new AssertionError("seed " + seed + ": " + e.getMessage(), e);
            }
        }
    }

    private static final class Run {
        private static final int CALLS = 10;

        private final Subject subject;
        private final double interruptions;
        private final SplittableRandom random;
        private final History history;
        private final Map<String, Consumer<byte[]>> receivers = new HashMap<>();
        private final List<ClusterMember> idle = new ArrayList<>();
        private final int[] turns = new int[NAMES.size()];
        private int calls;
        private boolean delivering;

        Run(Subject subject, int seed, double interruptions) {
            this.subject = subject;
            this.interruptions = interruptions;
            this.random = new SplittableRandom(seed);
            this.history = subject.newHistory(NAMES.size());
            NAMES.forEach(name -> idle.add(ClusterMember.join(new Link(name), NAMES, Duration.ofMinutes(1))));
        }

        void check() {
            while (calls < CALLS) {
                call();
            }
            history.assertLinearizable();
        }

        private void call() {
            calls++;
            ClusterMember member = idle.remove(random.nextInt(idle.size()));
            subject.call(member, history, ++turns[member.index()], random);
            idle.add(member);
        }

        private void maybeInterrupt() {
            if (random.nextDouble() < interruptions) {
                for (int left = 1 + random.nextInt(4); left > 0 && calls < CALLS && !idle.isEmpty(); left--) {
                    call();
                }
            }
        }

        private final class Link implements Transport {
            private final String self;
            private boolean secondOfRound = true;
            private boolean secondGetsThrough;

            Link(String self) {
                this.self = self;
            }

            @Override
            public String self() {
                return self;
            }

            @Override
            public void listen(Consumer<byte[]> receiver) {
                receivers.put(self, receiver);
            }

            @Override
            public void send(String member, byte[] message) {
                if (delivering) {
                    receivers.get(member).accept(message); // A reply.
                    return;
                }
                secondOfRound = !secondOfRound;
                if (!secondOfRound) {
                    secondGetsThrough = random.nextBoolean();
                }
                if (secondOfRound == secondGetsThrough) {
                    maybeInterrupt();
                    delivering = true;
                    receivers.get(member).accept(message);
                    delivering = false;
                    maybeInterrupt();
                }
            }

            @Override
            public void close() {}
        }
    }
}

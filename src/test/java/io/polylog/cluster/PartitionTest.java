package io.polylog.cluster;

import static io.polylog.cluster.SimulatedCluster.MILLISECOND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PartitionTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final SimulatedCluster cluster = new SimulatedCluster(5, 0, TIMEOUT);

    @Test
    void aMinorityTimesOutWhileTheMajorityGoesOnAndCatchesUpAfterwards() {
        cluster.run(() -> {
            snapshot(0).update(1L);
            cluster.partition(Set.of(0, 1));
            snapshot(4).update(7L);

            long start = cluster.simulation.nanoTime();
            assertEquals(
                    "update of snapshot subject on member m0 timed out after 2000 ms: it needs 3 of 5 members, and has"
                            + " no reply from [m2, m3, m4]. The update may still take effect.",
                    assertThrows(NoQuorumException.class, () -> snapshot(0).update(2L))
                            .getMessage());
            assertEquals(TIMEOUT.toNanos(), cluster.simulation.nanoTime() - start);
            String scan =
                    assertThrows(NoQuorumException.class, snapshot(1)::scan).getMessage();
            assertTrue(scan.endsWith("no reply from [m2, m3, m4]."), scan);

            cluster.partition(Set.of());
            snapshot(0).update(3L);
            assertEquals(List.of(3L, 0L, 0L, 0L, 7L), snapshot(1).scan());
        });
    }

    @ParameterizedTest
    @EnumSource
    void halfIsNoMajorityHoweverOftenItReplies(Subject subject) {
        SimulatedCluster even = new SimulatedCluster(4, 0, TIMEOUT);
        even.duplication = 1;
        even.partition(Set.of(0, 1));
        even.run(() -> {
            assertThrows(NoQuorumException.class, () -> subject.read(even.member(0)));
            assertThrows(
                    NoQuorumException.class,
                    () -> subject.write(even.member(2), subject.newHistory(4), 1, even.random));
        });
    }

    @Test
    void aCallThatOutlastsAPartitionCompletes() {
        cluster.partition(Set.of(0));
        cluster.simulation.after(1000 * MILLISECOND, () -> cluster.partition(Set.of()));
        cluster.run(() -> {
            snapshot(0).update(1L);
            assertEquals(List.of(1L, 0L, 0L, 0L, 0L), snapshot(3).scan());
        });
    }

    @Test
    void anUpdateThatTimedOutCanTakeEffectLater() {
        cluster.filter =
                envelope -> envelope.from() != 0 || !envelope.message().bank().startsWith("low/");
        cluster.run(() -> {
            assertThrows(NoQuorumException.class, () -> snapshot(0).update(1L));
            assertEquals(List.of(0L, 0L, 0L, 0L, 0L), snapshot(2).scan());
            snapshot(1).update(5L);
            assertEquals(List.of(1L, 5L, 0L, 0L, 0L), snapshot(2).scan());

            cluster.filter = envelope -> true;
            snapshot(0).update(2L);
            assertEquals(List.of(2L, 5L, 0L, 0L, 0L), snapshot(2).scan());
        });
    }

    private ClusterSnapshot<Long> snapshot(int member) {
        return Subject.snapshotOf(cluster.member(member));
    }
}

package io.polylog.cluster;

import io.polylog.cluster.SimulatedCluster.Bill;
import io.polylog.report.Counted;
import io.polylog.report.Row;
import io.polylog.report.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * The cost of the dearest call on a snapshot, among real members on a seeded network that delays and reorders but
 * loses nothing. The last two columns are computed: the worst case that the manual derives, and the paper's bounds of
 * log² n round trips and n log² n messages, which name no constant.
 */
@Table(
        id = "cluster-round-trips",
        title = "Worst round trips of one call",
        metrics = "roundTrips",
        chart = Table.Chart.LINES)
@Table(id = "cluster-messages", title = "Worst messages of one call", metrics = "messages", chart = Table.Chart.LINES)
@State(Scope.Benchmark)
public class ClusterCosts extends Counted {
    private static final String CONTENDED = "update by all at once";
    private static final String ALONE = "update alone";
    private static final String SCAN = "scan beside a writer";
    private static final String PROVED = "proved limit of an update";
    private static final String PAPER = "paper's order of growth";

    @Param({CONTENDED, ALONE, SCAN, PROVED, PAPER})
    public String impl;

    @Param({"3", "6", "15", "30", "60"})
    public int members;

    /** The two counts. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Worst {
        public double roundTrips;
        public double messages;
    }

    @Benchmark
    @Row("{members} members")
    public void cost(Worst worst) {
        switch (impl) {
            case PROVED -> {
                worst.roundTrips = provedRoundTrips();
                worst.messages = 2 * (members - 1) * worst.roundTrips;
            }
            case PAPER -> {
                worst.roundTrips = Math.pow(Math.log(members) / Math.log(2), 2);
                worst.messages = members * worst.roundTrips;
            }
            default -> {
                for (Bill bill : simulate()) {
                    worst.roundTrips = Math.max(worst.roundTrips, bill.roundTrips());
                    worst.messages = Math.max(worst.messages, (double) bill.messages);
                }
            }
        }
    }

    /** Sums 75 + 28 d over the longest path of the tree, and 2 for the root's max register. */
    private int provedRoundTrips() {
        int roundTrips = 2;
        for (int size = members; size > 1; size = (size + 1) / 2) {
            roundTrips += 75 + 28 * MaxArray.depthFor((size + 1) / 2);
        }
        return roundTrips;
    }

    private List<Bill> simulate() {
        SimulatedCluster cluster = new SimulatedCluster(members, 0, Duration.ofMinutes(1));
        List<Bill> updates = new ArrayList<>();
        List<Bill> scans = new ArrayList<>();
        boolean contended = impl.equals(CONTENDED);
        int writers = contended ? members : 1;
        int updatesEach = contended ? Math.max(1, 60 / members) : 8;
        for (int writer = 0; writer < writers; writer++) {
            ClusterSnapshot<String> snapshot = open(cluster, writer);
            cluster.simulation.spawn(() -> {
                for (int i = 0; i < updatesEach; i++) {
                    updates.add(cluster.bill(() -> snapshot.update("value")));
                }
            });
        }
        cluster.run(() -> {
            while (impl.equals(SCAN) && updates.size() < updatesEach) {
                scans.add(cluster.bill(open(cluster, members - 1)::scan));
            }
        });
        return impl.equals(SCAN) ? scans : updates;
    }

    private static ClusterSnapshot<String> open(SimulatedCluster cluster, int member) {
        return cluster.member(member).snapshot("costs", Codec.utf8(), "");
    }
}

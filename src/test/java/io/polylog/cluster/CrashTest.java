package io.polylog.cluster;

import static io.polylog.cluster.SimulatedCluster.MILLISECOND;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.testing.Effort;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Members with disks on the seeded network, which crash at a write and come back, or find their disks full. */
class CrashTest {
    private static final Duration PATIENT = Duration.ofMinutes(10);
    private static final SimulatedDisk.Fate FULL = () -> {
        throw new IOException("No space left on device");
    };

    @RegisterExtension
    final CapturedLog log = new CapturedLog();

    /** The four kinds of crash: with or without the write, and of its member or of all. */
    private static final int KINDS = 4;

    /** The slower objects meet one kind of crash at each write, in rotation, and the others meet all four. */
    @ParameterizedTest
    @CsvSource({"MAX_REGISTER, 4, 4", "DIRECT_SNAPSHOT, 3, 4", "MAX_ARRAY, 2, 1", "SNAPSHOT, 2, 1"})
    void aCrashAtEachWriteLosesNothing(Subject subject, int calls, int kindsAWrite) {
        int allWrites = 0;
        for (int seed = 0; seed < Effort.times(1); seed++) {
            int writes = new Run(subject, 3, seed, write -> false, 0).play(calls).writes;
            allWrites += writes;
            for (int i = 0; i < writes * kindsAWrite; i++) {
                int fatal = i / kindsAWrite;
                Run run = new Run(subject, 3, seed, write -> write == fatal, (i + seed) % KINDS);
                assertEquals(1, run.play(calls).crashes);
            }
        }
        assertTrue(allWrites > Effort.times(15), "only " + allWrites + " writes");
    }

    @ParameterizedTest
    @CsvSource({"MAX_REGISTER, 40, 6", "DIRECT_SNAPSHOT, 40, 10", "MAX_ARRAY, 8, 60", "SNAPSHOT, 8, 60"})
    void crashesUponCrashesLoseNothing(Subject subject, int seeds, int writesACrash) {
        for (int seed = 0; seed < Effort.times(seeds); seed++) {
            int offset = seed;
            Run run =
                    new Run(subject, seed % 5 == 0 ? 5 : 3, seed, n -> (n + offset) % writesACrash == 0, seed % KINDS);
            assertTrue(run.play(8).crashes > 1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFullDiskFailsItsMembersCallsUntilThereIsRoom(Subject subject) {
        SimulatedCluster cluster = new SimulatedCluster(3, 0, Duration.ofSeconds(2), true);
        History history = subject.newHistory(3);
        cluster.run(() -> {
            subject.write(cluster.member(0), history, 1, cluster.random);
            cluster.disks.get(0).fate = FULL;
            subject.write(cluster.member(1), history, 20, cluster.random);
            cluster.simulation.sleep(10 * MILLISECOND);
            String own = assertThrows(
                            UncheckedIOException.class,
                            () -> subject.write(cluster.member(0), history, 400, cluster.random))
                    .getMessage();
            assertTrue(own.contains("on member m0 failed: No space left on device"), own);

            cluster.disks.get(2).fate = FULL;
            String others = assertThrows(
                            NoQuorumException.class,
                            () -> subject.write(cluster.member(1), history, 8000, cluster.random))
                    .getMessage();
            assertTrue(others.contains("it needs 2 of 3 members; [m0, m2] cannot write to disk"), others);

            // What a failed write left in memory must reach the disk before it is shown.
            cluster.disks.forEach(disk -> disk.fate = () -> true);
            cluster.member(1).close();
            history.read(() -> subject.read(cluster.member(0)));
            cluster.restart(0);
            cluster.restart(2);
            history.read(() -> subject.read(cluster.member(2)));
        });
        history.assertLinearizable();
        assertEquals(2, log.lines.size(), log.lines::toString);
    }

    @Test
    void concurrentRequestsShareAWriteAndAReadOfWhatIsDurableNeedsNone() {
        SimulatedCluster cluster = new SimulatedCluster(3, 0, PATIENT, true);
        cluster.diskNanos = 20 * MILLISECOND;
        for (int i = 0; i < 100; i++) {
            ClusterMaxRegister register = cluster.member(i % 3).maxRegister("r" + i);
            cluster.simulation.spawn(() -> register.write(1));
        }
        cluster.simulation.run();
        int writes = cluster.disks.get(0).writes;
        assertTrue(writes < 15, writes + " writes");
        cluster.run(() -> assertEquals(1, cluster.member(0).maxRegister("r7").read()));
        assertEquals(writes, cluster.disks.get(0).writes);
    }

    @Test
    void anEpochThatWasGoneStaysGoneThoughNothingWasStoredInTheNext() throws IOException {
        SimulatedDisk disk = new SimulatedDisk();
        Wire wire = new Wire(List.of("a"));
        List<Runnable> writes = new ArrayList<>();
        Journal journal = Journal.open(disk, writes::add);
        Replica replica = new Replica(journal, wire);
        Message early = new Message(Message.Type.STORE, "low", 1, List.of(0), List.of(Version.of(1)));
        replica.serve(early);
        long ticket = replica.serve(new Message(Message.Type.QUERY, "low", 2, List.of(0), List.of()))
                .ticket();
        journal.whenDurable(ticket, 0, failure -> {});
        writes.get(0).run();

        Replica restarted = new Replica(Journal.open(disk, writes::add), wire);
        assertEquals(Message.Type.GONE, restarted.serve(early).reply().type());
    }

    @Test
    void aCounterNeverRepeatsAcrossTheEndsOfItsLeases() {
        SimulatedDisk disk = new SimulatedDisk();
        Simulation time = new Simulation();
        time.spawn(() -> {
            long last = 0;
            for (int draws = 1; draws <= 8; draws++) {
                Journal journal = open(disk, time);
                Endpoint endpoint =
                        new Endpoint(new Direct("a", new HashMap<>()), List.of("a"), PATIENT, time, journal);
                Counter counter = new Counter(journal, "test", 3);
                for (int i = 0; i < draws; i++) {
                    long next = counter.next(Call.reading(endpoint, "test"));
                    assertTrue(next > last && next <= last + 3, next + " after " + last);
                    last = next;
                }
                endpoint.close();
            }
        });
        time.run();
    }

    private static Journal open(SimulatedDisk disk, Simulation time) {
        try {
            return Journal.open(disk, write -> time.after(MILLISECOND, write));
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    /** One history, on a network whose stragglers outlast a restart. */
    private static final class Run {
        final Subject subject;
        final SimulatedCluster cluster;
        final History history;
        final String description;
        int writes;
        int crashes;

        Run(Subject subject, int size, int seed, IntPredicate isFatal, int kind) {
            this.subject = subject;
            this.cluster = new SimulatedCluster(size, seed, PATIENT, true);
            this.history = subject.newHistory(size);
            this.description = "seed " + seed + ", kind " + kind;
            cluster.loss = 0.1;
            cluster.duplication = 0.1;
            cluster.straggling = 0.1;
            Map<List<Long>, Message> requests = new HashMap<>();
            cluster.filter = envelope -> {
                if (envelope.message().isRequest() && !Link.isProbe(envelope.round())) {
                    List<Long> round = List.of((long) envelope.from(), envelope.round());
                    assertEquals(requests.computeIfAbsent(round, key -> envelope.message()), envelope.message());
                }
                return true;
            };
            for (int index = 0; index < size; index++) {
                int writer = index;
                cluster.disks.get(index).fate = () -> {
                    if (!isFatal.test(writes++)) {
                        return true;
                    }
                    crashes++;
                    (kind < 2 ? IntStream.of(writer) : IntStream.range(0, size)).forEach(this::crash);
                    return kind % 2 == 0;
                };
            }
        }

        void crash(int index) {
            ClusterMember victim = cluster.member(index);
            victim.close();
            cluster.simulation.after(1 + cluster.random.nextLong(20 * MILLISECOND), () -> {
                if (cluster.member(index) == victim) {
                    cluster.restart(index);
                }
            });
        }

        /** Each member writes and reads by turns, through its crashes. Then all restart, and read. */
        Run play(int calls) {
            for (int i = 0; i < cluster.size(); i++) {
                int index = i;
                cluster.simulation.spawn(() -> IntStream.rangeClosed(1, calls).forEach(turn -> call(index, turn)));
            }
            try {
                cluster.simulation.run();
                cluster.disks.forEach(disk -> disk.fate = () -> true);
                IntStream.range(0, cluster.size()).forEach(cluster::restart);
                cluster.run(() -> history.read(() -> subject.read(cluster.member(0))));
                history.assertLinearizable();
            } catch (AssertionError e) {
                throw new AssertionError(description + ", " + writes + " writes: " + e.getMessage(), e);
            }
            return this;
        }

        void call(int index, int turn) {
            try {
                subject.write(cluster.member(index), history, turn, cluster.random);
                history.read(() -> subject.read(cluster.member(index)));
            } catch (IllegalStateException e) {
                assertTrue(e.getMessage().contains("the member is closed"), e::toString);
                cluster.simulation.sleep(21 * MILLISECOND);
            }
        }
    }
}

package io.polylog.cell;

import static io.polylog.cell.DataRecord.Side.LEFT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.cell.DataRecord.Link;
import io.polylog.steps.RandomHistories;
import io.polylog.steps.RandomHistories.Call;
import io.polylog.steps.Schedules;
import io.polylog.testing.Effort;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Stepped.class)
class DataRecordScheduleTest {
    /** Three counters. Setting one above all is atomic only if SCX really depends on the records it does not write. */
    private static final class Counters {
        final List<DataRecord<int[]>> records = Stream.generate(() -> new DataRecord<int[]>(new int[1], null))
                .limit(3)
                .toList();

        List<Link<int[]>> loadAll() {
            while (true) {
                List<Link<int[]>> links =
                        records.stream().map(DataRecord::loadLinked).toList();
                if (links.stream().allMatch(link -> link != null)) {
                    return links;
                }
            }
        }

        int raise(int index) {
            while (true) {
                List<Link<int[]>> links = loadAll();
                int next = above(values(links));
                if (links.get(index).storeConditional(LEFT, new int[] {next}, links, List.of())) {
                    return next;
                }
            }
        }

        List<Integer> snapshot() {
            while (true) {
                List<Link<int[]>> links = loadAll();
                if (DataRecord.validate(links)) {
                    return values(links);
                }
            }
        }

        static List<Integer> values(List<Link<int[]>> links) {
            return links.stream().map(link -> link.get(LEFT)[0]).toList();
        }

        static int above(List<Integer> values) {
            return 1 + values.stream().reduce(0, Math::max);
        }
    }

    @Test
    void storesAndValidationsAreLinearizable() {
        new RandomHistories<Counters, List<Integer>>(
                        Counters::new,
                        () -> new ArrayList<>(List.of(0, 0, 0)),
                        ArrayList::new,
                        (thread, unique, random) -> {
                            int index = random.nextInt(4);
                            if (index == 3) {
                                return new Call<>("snapshot", Counters::snapshot, List::copyOf);
                            }
                            return new Call<>("raise " + index, counters -> counters.raise(index), model -> {
                                model.set(index, Counters.above(model));
                                return model.get(index);
                            });
                        })
                .check(Effort.times(150), 3, 3);
    }

    @Test
    void othersCompleteAStalledStoreExactlyOnce() {
        Schedules.stall(
                Counters::new,
                counters -> counters.raise(2),
                counters -> List.of(2, 0, 1, 2).forEach(counters::raise),
                counters -> assertEquals(6, Counters.above(counters.snapshot())));
    }

    @Test
    void whoeverSeesARecordFinalizedSeesTheStore() {
        Schedules.stall(
                Counters::new,
                counters -> {
                    List<Link<int[]>> links = counters.loadAll();
                    assertTrue(links.get(0).storeConditional(LEFT, new int[] {7}, links, links.subList(1, 3)));
                },
                counters -> assertTrue(!counters.records.get(1).isFinalized()
                        || counters.records.get(0).left()[0] == 7),
                counters -> assertTrue(counters.records.get(2).isFinalized()));
    }

    @Test
    void anAttemptEndsUnderStarvation() {
        Counters counters = new Counters();
        List<Link<int[]>> stale = counters.loadAll();
        Runnable attempt = () -> {
            counters.records.forEach(DataRecord::loadLinked);
            DataRecord.validate(stale);
            stale.get(0).storeConditional(LEFT, new int[1], stale, List.of());
        };
        assertTrue(Schedules.starve(attempt, i -> counters.raise(i % 3)).orElseThrow() <= 30);
    }
}

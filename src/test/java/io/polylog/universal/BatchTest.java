package io.polylog.universal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.steps.Schedules;
import io.polylog.testing.Stepped;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What one attempt does with the operations that are waiting. */
@ExtendWith(Stepped.class)
class BatchTest {
    private int copies;
    private RuntimeException nextCopyThrows;
    private final CopyOnWriteObject<List<Integer>> list = new CopyOnWriteObject<>(List.of(), this::copy, 0);

    @Test
    void oneCopyServesAWholeBatch() {
        try (Stage stage = new Stage()) {
            for (int i = 0; i < 9; i++) {
                announce(stage, append(i));
            }
            copies = 0;
            list.update(append(9));
            assertEquals(1, copies);
            assertEquals(10, list.<Integer>read(List::size));
            assertEquals(9, Set.copyOf(stage.finish()).size());
            assertEquals(1, copies);
        }
    }

    @Test
    void anOperationThatThrowsCostsAtMostThreeMoreCopies() {
        RuntimeException failure = new IllegalArgumentException();
        try (Stage stage = new Stage()) {
            for (int i = 0; i < 9; i++) {
                announce(
                        stage,
                        i != 4
                                ? append(i)
                                : elements -> {
                                    elements.clear();
                                    throw failure;
                                });
            }
            copies = 0;
            list.update(append(9));
            assertTrue(copies <= 4, copies + " copies");
            assertSame(failure, stage.finish().get(4));
            assertEquals(
                    List.of(0, 1, 2, 3, 5, 6, 7, 8, 9),
                    list.read(all -> all.stream().sorted().toList()));
        }
    }

    @Test
    void anExceptionComesFromTheStateAtItsPlaceEvenIfEarlierOperationsDoNotRepeat() {
        int[] runs = {0};
        try (Stage stage = new Stage()) {
            announce(stage, elements -> elements.add(++runs[0]));
            announce(stage, elements -> {
                throw new IllegalArgumentException(elements.get(0).toString());
            });
            list.update(append(0));
            assertEquals(
                    list.read(all -> all.get(0).toString()),
                    ((Exception) stage.finish().get(1)).getMessage());
        }
    }

    @Test
    void aCopyThatThrowsFailsOnlyTheOperationThatItWasFor() {
        RuntimeException failure = new IllegalArgumentException();
        try (Stage stage = new Stage()) {
            announce(stage, append(1));
            nextCopyThrows = failure;
            list.update(append(2));
            assertEquals(List.of(failure), stage.finish());
            assertEquals("[2]", list.toString());
        }
    }

    @Test
    void helpersAnswerEachKindOfCall() {
        WaitFreeObject<String> object = new WaitFreeObject<>("", 0);
        try (Stage stage = new Stage()) {
            stage.announce(() -> object.updateAndGet(text -> {
                stage.gate();
                return text + "a";
            }));
            stage.announce(() -> object.getAndUpdate(text -> text + "b"));
            assertEquals("ab", object.getAndUpdate(text -> text));
            assertEquals(List.of("a", "a"), stage.finish());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void anAttemptAppliesNoMoreThanTheLimit(int limit) {
        assertEquals(limit, largestBatch(limit));
    }

    @Test
    void withoutALimitAnAttemptAppliesMore() {
        assertTrue(largestBatch(SRedBlue.NO_LIMIT) > 5);
    }

    private static int largestBatch(int limit) {
        WaitFreeMemory memory = new WaitFreeMemory(new Words(24, 1), limit, 0);
        IdentityHashMap<Words, Integer> runsByDraft = new IdentityHashMap<>();
        Schedules.lockstep(
                24,
                1,
                (thread, operation) -> memory.execute(words -> {
                    runsByDraft.merge(words, 1, Integer::sum);
                    words.addAndGet(thread, 1);
                }));
        for (int address = 0; address < 24; address++) {
            assertEquals(1, memory.get(address));
        }
        return Collections.max(runsByDraft.values());
    }

    private void announce(Stage stage, Function<List<Integer>, Object> operation) {
        stage.announce(() -> list.update(elements -> {
            stage.gate();
            return operation.apply(elements);
        }));
    }

    private static Function<List<Integer>, Object> append(int element) {
        return elements -> {
            elements.add(element);
            return elements.size();
        };
    }

    private List<Integer> copy(List<Integer> original) {
        RuntimeException failure = nextCopyThrows;
        nextCopyThrows = null;
        if (failure != null) {
            throw failure;
        }
        copies++;
        return new ArrayList<>(original);
    }
}

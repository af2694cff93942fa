package io.polylog.snapshot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AggregateTest {
    private int calls;
    private boolean broken;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 8, 9, 64, 65, 600})
    void combinesInIndexOrder(int size) {
        AtomicSnapshot<String> snapshot = new AtomicSnapshot<>(size, ".", String::concat);
        SplittableRandom random = new SplittableRandom(size);
        for (int i = 0; i < 200; i++) {
            assertEquals(String.join("", snapshot.scan()), snapshot.aggregate());
            snapshot.update(random.nextInt(size), "<" + i + ">");
        }
    }

    @Test
    void anUpdateCombinesOnePathAndAReadNothing() {
        AtomicSnapshot<Integer> snapshot = new AtomicSnapshot<>(4096, 1, this::sum);
        calls = 0;
        snapshot.update(77, 5);
        assertEquals(4 * 7, calls);
        assertEquals(4100, snapshot.aggregate());
        assertEquals(4 * 7, calls);
    }

    @Test
    void aThrowingCombinerFailsOnlyTheAggregateAndOnlyWhileTheCauseRemains() {
        AtomicSnapshot<Integer> snapshot = new AtomicSnapshot<>(100, 1, Math::addExact);
        snapshot.update(3, Integer.MAX_VALUE);
        snapshot.update(4, 2);
        snapshot.update(99, 2);
        assertEquals(Integer.MAX_VALUE, snapshot.scan().get(3));
        assertEquals(2, snapshot.scan().get(99));
        assertThrows(ArithmeticException.class, snapshot::aggregate);
        snapshot.update(3, 1);
        assertEquals(102, snapshot.aggregate());
    }

    @Test
    void aPassingErrorLeavesNoTrace() {
        AtomicSnapshot<Integer> snapshot = new AtomicSnapshot<>(100, 1, this::sum);
        broken = true;
        snapshot.update(3, 2);
        assertThrows(StackOverflowError.class, snapshot::aggregate);
        broken = false;
        assertEquals(101, snapshot.aggregate());
    }

    @Test
    void aMissingCombinerOrResultIsNamed() {
        assertThrows(NullPointerException.class, () -> new AtomicSnapshot<>(2, 1, null));
        Exception none = assertThrows(IllegalStateException.class, new AtomicSnapshot<>(2, 1)::aggregate);
        assertTrue(none.getMessage().contains("combiner"));
        Exception empty =
                assertThrows(NullPointerException.class, new AtomicSnapshot<>(2, 1, (a, b) -> null)::aggregate);
        assertEquals("the combiner returned null", empty.getMessage());
    }

    private Integer sum(Integer left, Integer right) {
        if (broken) {
            throw new StackOverflowError();
        }
        calls++;
        return left + right;
    }
}

package io.polylog.cluster;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The checker must reject what is wrong and accept what is merely surprising. Nested calls overlap. */
class HistoryTest {
    private final History history = new History(2);

    @Test
    void rejectsAStaleRead() {
        history.write(0, 1, () -> {});
        read(0, 0);
        assertThrows(AssertionError.class, history::assertLinearizable);
    }

    @Test
    void rejectsAValueFromTheFuture() {
        read(1, 0);
        history.write(0, 1, () -> {});
        assertThrows(AssertionError.class, history::assertLinearizable);
    }

    @Test
    void rejectsReadsThatGoBackwards() {
        history.write(0, 1, () -> {
            read(1, 0);
            read(0, 0);
        });
        assertThrows(AssertionError.class, history::assertLinearizable);
    }

    @Test
    void rejectsReadsThatDisagreeOnTheOrderOfWrites() {
        history.read(() -> {
            history.write(0, 1, () -> history.write(1, 1, () -> read(1, 0)));
            return List.of(0L, 1L);
        });
        assertThrows(AssertionError.class, history::assertLinearizable);
    }

    @Test
    void rejectsAValueThatWasNeverTheMaximum() {
        history.read(() -> {
            history.write(0, 5, () -> {});
            history.write(0, 3, () -> {});
            return List.of(3L, 0L);
        });
        assertThrows(AssertionError.class, history::assertLinearizable);
    }

    @Test
    void letsAFailedWriteTakeEffectLateOrNever() {
        for (int component = 0; component < 2; component++) {
            int failing = component;
            assertThrows(
                    NoQuorumException.class,
                    () -> history.write(failing, 1, () -> {
                        throw new NoQuorumException("timed out");
                    }));
        }
        read(0, 0);
        read(1, 0);
        history.assertLinearizable();
    }

    private void read(long left, long right) {
        history.read(() -> List.of(left, right));
    }
}

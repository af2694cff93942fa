package io.polylog.snapshot;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checker must tell good histories from bad ones, or the tests that use it prove nothing. */
class MaxHistoriesTest {
    private final MaxHistories history = new MaxHistories(2);

    @ParameterizedTest
    @CsvSource({"0,0,true", "0,1,true", "5,1,true", "5,0,false", "3,1,false", "6,1,false"})
    void aSlowReadSeesAPrefixOfTheWrites(long left, long right, boolean legal) {
        history.read(() -> {
            history.write(1, 1, () -> {});
            history.write(0, 5, () -> {});
            history.write(0, 3, () -> {});
            return List.of(left, right);
        });
        assertEquals(legal, history.isLinearizable());
    }

    @ParameterizedTest
    @CsvSource({"1,0,true", "1,1,true", "0,1,false", "0,0,false"})
    void readsDuringTwoSlowWritesNeverGoBack(long left, long right, boolean legal) {
        Runnable reads = () -> {
            history.read(() -> List.of(1L, 0L));
            history.read(() -> List.of(left, right));
        };
        history.write(0, 1, () -> history.write(1, 1, reads));
        assertEquals(legal, history.isLinearizable());
    }
}

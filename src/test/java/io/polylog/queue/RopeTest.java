package io.polylog.queue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RopeTest {
    @Test
    void staysBalancedThroughCutsAndJoins() {
        SplittableRandom random = new SplittableRandom(3);
        Rope rope = Rope.EMPTY;
        List<Object> model = new ArrayList<>();
        for (int element = 0; element < 3000; element++) {
            int at = element % 3 == 0 ? model.size() : random.nextInt(model.size() + 1);
            rope = rope.take(at).concat(Rope.of(new Object[] {element}, 0, 1)).concat(rope.drop(at));
            model.add(at, element);
            assertTrue(rope.height <= 1.45 * Math.log(element + 2.0) / Math.log(2), "height " + rope.height);
        }
        assertEquals(model, LongStream.range(0, rope.size).mapToObj(rope::get).toList());
    }

    @Test
    void removalKeepsTheOtherOffsets() {
        Rope rope = Rope.of(new Object[] {0, 1, 2, 3, 4}, 0, 5).without(3).without(1);
        assertEquals(5, rope.span);
        assertEquals(
                List.of(0L, 1L, 1L, 2L, 2L, 3L),
                LongStream.rangeClosed(0, 5).mapToObj(rope::indexFrom).toList());
        assertEquals(3, rope.without(0).span);
    }
}

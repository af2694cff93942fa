package io.polylog.cell;

import static io.polylog.cell.DataRecord.Side.LEFT;
import static io.polylog.cell.DataRecord.Side.RIGHT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.cell.DataRecord.Link;
import io.polylog.testing.Heap;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.List;
import org.junit.jupiter.api.Test;

class DataRecordTest {
    private final DataRecord<Object> first = new DataRecord<>("a", null);
    private final DataRecord<Object> second = new DataRecord<>("c", "d");
    private final Link<Object> one = first.loadLinked();
    private final Link<Object> two = second.loadLinked();

    @Test
    void aStoreChangesOneFieldAndBreaksTheLink() {
        assertTrue(DataRecord.validate(List.of(one, two)));
        assertTrue(one.storeConditional(RIGHT, "b"));
        assertEquals(List.of("a", "b", "b"), List.of(first.left(), first.right(), first.get(LEFT.opposite())));
        assertNull(one.get(RIGHT));
        assertSame(first, one.source());
        assertFalse(one.storeConditional(LEFT, "x"));
        assertFalse(DataRecord.validate(List.of(two, one)));
        assertTrue(DataRecord.validate(List.of(two)));
    }

    @Test
    void aStoreFinalizesOnlyWhatItIsTold() {
        assertTrue(one.storeConditional(LEFT, "x", List.of(one, two), List.of(two)));
        assertTrue(second.isFinalized());
        assertNull(second.loadLinked());
        assertFalse(two.storeConditional(LEFT, "y"));
        assertEquals("c", second.left());
        assertFalse(first.isFinalized());
        assertEquals("x", first.loadLinked().get(LEFT));
    }

    @Test
    void aChangeToAnyRecordFailsTheStoreAndLeavesNothingFrozen() {
        assertTrue(two.storeConditional(LEFT, "x"));
        assertFalse(one.storeConditional(LEFT, "y", List.of(one, two), List.of(one, two)));
        assertEquals("a", first.left());
        assertFalse(first.isFinalized() || second.isFinalized());
        assertTrue(first.loadLinked().storeConditional(LEFT, "z"));
    }

    @Test
    void badArgumentsAreRefusedAndBreakNoLink() {
        List<Link<Object>> none = List.of();
        List<Link<Object>> twice = List.of(one, first.loadLinked());
        assertThrows(NullPointerException.class, () -> one.storeConditional(LEFT, null));
        assertThrows(NullPointerException.class, () -> one.storeConditional(null, "x"));
        assertThrows(IllegalArgumentException.class, () -> one.storeConditional(LEFT, first.left()));
        assertThrows(IllegalArgumentException.class, () -> one.storeConditional(LEFT, "x", List.of(two), none));
        assertThrows(IllegalArgumentException.class, () -> one.storeConditional(LEFT, "x", List.of(one), List.of(two)));
        assertThrows(IllegalArgumentException.class, () -> one.storeConditional(LEFT, "x", twice, none));
        assertTrue(DataRecord.validate(List.of(one, two)));
    }

    @Test
    void aRecordKeepsNoHistory() {
        DataRecord<Object> parent = new DataRecord<>(new DataRecord<>("a", "b"), null);
        Reference<Object> child = new WeakReference<>(parent.left());
        unlinkLeftChild(parent);
        Heap.assertCollected(List.of(child));
        assertEquals("gone", parent.left());
    }

    private static void unlinkLeftChild(DataRecord<Object> parent) {
        Link<Object> above = parent.loadLinked();
        Link<?> below = ((DataRecord<?>) parent.left()).loadLinked();
        assertTrue(above.storeConditional(LEFT, "gone", List.of(above, below), List.of(below)));
    }
}

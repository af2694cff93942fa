package io.polylog.engine;

import static io.polylog.cell.DataRecord.Side.LEFT;
import static io.polylog.cell.DataRecord.Side.RIGHT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.cell.DataRecord;
import org.junit.jupiter.api.Test;

class TreeUpdateTest {
    private final DataRecord<Object> lower = new DataRecord<>("a", "b");
    private final DataRecord<Object> upper = new DataRecord<>("c", lower);
    private final TreeUpdate<Object> update = new TreeUpdate<>();

    @Test
    void replacesASubtreeAndFinalizesIt() {
        assertEquals(RIGHT, update.expect(upper, lower));
        update.remove(lower);
        assertTrue(update.validate());
        assertTrue(update.replace(upper, lower, "d"));
        assertEquals("d", upper.right());
        assertTrue(lower.isFinalized());
        assertFalse(TreeUpdate.replaceLeaf(lower, "a", "e"));
    }

    @Test
    void failsIfANodeThatItOnlyReadHasChanged() {
        update.expect(upper, lower);
        assertEquals("a", update.child(lower, LEFT));
        assertTrue(TreeUpdate.replaceLeaf(lower, "a", "e"));
        assertEquals("a", update.child(lower, LEFT));
        assertFalse(update.validate());
        assertFalse(update.replace(upper, "c", "d"));
        assertEquals("c", upper.left());
    }

    @Test
    void remembersABrokenLinkAndReadsOn() {
        assertNull(update.expect(upper, "a"));
        assertSame(lower, update.child(upper, RIGHT));
        assertFalse(update.validate());
        assertFalse(update.replace(upper, "c", "d"));
        assertFalse(TreeUpdate.replaceLeaf(upper, "a", "d"));
    }
}

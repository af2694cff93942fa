package io.polylog.cell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CellTest {
    @Test
    void restoringTheValueDoesNotRestoreTheLink() {
        Cell<String> cell = new Cell<>("A");
        Cell.Link<String> link = cell.loadLinked();
        cell.write("B");
        cell.write("A");
        assertFalse(cell.validate(link));
        assertFalse(cell.storeConditional(link, "C"));
        assertEquals("A", cell.toString());
    }

    @Test
    void holdsNullAndEveryBitOfALong() {
        Cell<String> cell = new Cell<>("A");
        assertTrue(cell.storeConditional(cell.loadLinked(), null));
        assertNull(cell.read());
        assertEquals(Long.MIN_VALUE, new LongCell(Long.MIN_VALUE).loadLinked().value());
    }

    @Test
    void refusesAnotherCellsLink() {
        Cell.Link<String> link = new Cell<>("A").loadLinked();
        assertThrows(IllegalArgumentException.class, () -> new Cell<>("A").storeConditional(link, "B"));
        LongCell.Link longLink = new LongCell(0).loadLinked();
        assertThrows(IllegalArgumentException.class, () -> new LongCell(0).validate(longLink));
    }

    @Test
    void freshCellRefusesNullAndKeepsItsValue() {
        FreshCell<String> cell = new FreshCell<>("A");
        assertThrows(NullPointerException.class, () -> cell.write(null));
        assertThrows(NullPointerException.class, () -> cell.storeConditional("A", null));
        assertTrue(cell.validate("A"));
    }

    /** The specification: a register, and the set of processes that have linked since its last update. */
    @Property(seed = "1")
    void bothCellsFollowTheSpecification(@ForAll List<@IntRange(max = 23) Integer> script) {
        Cell<Long> cell = new Cell<>(0L);
        LongCell longCell = new LongCell(0);
        var links = new HashMap<Integer, Cell.Link<Long>>();
        var longLinks = new HashMap<Integer, LongCell.Link>();
        var linked = new HashSet<Integer>();
        long expected = 0;
        for (int code : script) {
            int process = code % 3;
            long value = code / 3 % 2;
            int kind = code / 6;
            if (kind == 0 || !links.containsKey(process)) {
                links.put(process, cell.loadLinked());
                longLinks.put(process, longCell.loadLinked());
                linked.add(process);
                assertEquals(expected, links.get(process).value());
                assertEquals(expected, longLinks.get(process).value());
            } else if (kind == 1) {
                assertEquals(linked.contains(process), cell.validate(links.get(process)));
                assertEquals(linked.contains(process), longCell.validate(longLinks.get(process)));
            } else if (kind == 2) {
                assertEquals(linked.contains(process), cell.storeConditional(links.get(process), value));
                assertEquals(linked.contains(process), longCell.storeConditional(longLinks.get(process), value));
                if (linked.contains(process)) {
                    expected = value;
                    linked.clear();
                }
            } else {
                cell.write(value);
                longCell.write(value);
                expected = value;
                linked.clear();
            }
            assertEquals(expected, cell.read());
            assertEquals(expected, longCell.read());
        }
    }
}

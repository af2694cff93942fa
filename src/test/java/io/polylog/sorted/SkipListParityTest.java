package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.common.testing.SerializableTester;
import java.io.Serializable;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.junit.jupiter.api.Test;

/** Corners in which a program that swaps the skip list for the tree could tell them apart. */
class SkipListParityTest {
    @Test
    void setEqualityIsTestedBothWays() {
        Set<String> ours = new ChromaticTreeSet<>(String.CASE_INSENSITIVE_ORDER);
        Set<String> theirs = new ConcurrentSkipListSet<>(String.CASE_INSENSITIVE_ORDER);
        ours.add("A");
        theirs.add("A");
        assertEquals(theirs.equals(Set.of("a")), ours.equals(Set.of("a")));
        assertEquals(theirs, ours);
    }

    @Test
    void aCycleThroughASetCanBeRead() {
        Person first = new Person("first");
        Person second = new Person("second");
        first.friends.add(second);
        second.friends.add(first);
        Person copy = SerializableTester.reserialize(first);
        assertEquals("first", copy.friends.first().friends.first().name);
    }

    @Test
    void removalByValueSparesAValueThatHasChanged() {
        Map<Integer, String> map = new ChromaticTreeMap<>(Map.of(1, "kept", 2, "old"));
        Set<String> unwanted = new AbstractSet<>() {
            @Override
            public boolean contains(Object value) {
                map.put(2, "new");
                return value.equals("old");
            }

            @Override
            public Iterator<String> iterator() {
                return Set.of("old").iterator();
            }

            @Override
            public int size() {
                return 1;
            }
        };
        assertFalse(map.values().removeAll(unwanted));
        assertEquals(Map.of(1, "kept", 2, "new"), map);
    }

    private static final class Person implements Comparable<Person>, Serializable {
        private static final long serialVersionUID = 1;

        final ChromaticTreeSet<Person> friends = new ChromaticTreeSet<>();
        final String name;

        Person(String name) {
            this.name = name;
        }

        @Override
        public int compareTo(Person other) {
            return name.compareTo(other.name);
        }
    }
}

package io.polylog.sorted;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.common.testing.SerializableTester;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** An override sees what goes through the views and the constructors, as it does on the skip list. */
class SubclassTest {
    private static final Map<Integer, Integer> ENTRIES = Map.of(1, 1, 2, 2, 3, 3);

    private static final List<Function<ConcurrentNavigableMap<Integer, Integer>, Object>> PROGRAMS = List.of(
            map -> map.tailMap(2).put(4, 4),
            map -> map.descendingMap().headMap(1).putIfAbsent(4, 4),
            map -> map.headMap(3).remove(2),
            map -> map.headMap(3).remove(2, 2),
            map -> map.subMap(1, 3).replace(2, 5),
            map -> map.subMap(1, 3).replace(2, 2, 5),
            map -> map.tailMap(2).merge(2, 5, Integer::sum),
            map -> map.tailMap(2).merge(4, 5, Integer::sum),
            map -> map.tailMap(2).compute(2, (key, value) -> null),
            map -> map.tailMap(2).computeIfAbsent(4, key -> key),
            map -> map.tailMap(2).get(2),
            map -> map.keySet().contains(2),
            map -> map.keySet().remove(2),
            map -> map.descendingKeySet().headSet(1).remove(2),
            map -> map.keySet().pollFirst(),
            map -> map.keySet().pollLast(),
            map -> map.keySet().removeIf(key -> key > 1),
            map -> map.values().removeIf(value -> value > 1),
            map -> map.entrySet().remove(Map.entry(2, 2)),
            map -> map.values().remove(2),
            map -> map.values().removeAll(Set.of(2)),
            map -> map.values().retainAll(Set.of(2)),
            map -> map.entrySet().retainAll(Set.of(Map.entry(2, 2))),
            map -> map.tailMap(2).getOrDefault(2, 0),
            map -> map.values().size(),
            map -> map.entrySet().isEmpty(),
            map -> run(map.values()::clear),
            map -> run(map.tailMap(2)::clear),
            map -> {
                Iterator<?> entries = map.entrySet().iterator();
                entries.next();
                return run(entries::remove);
            });

    private static Object run(Runnable action) {
        action.run();
        return "done";
    }

    @Test
    void viewsCallWhatTheSkipListsDo() {
        for (int i = 0; i < PROGRAMS.size(); i++) {
            SkipList theirs = new SkipList();
            Chromatic ours = new Chromatic();
            assertEquals(outcome(i, theirs, theirs.log), outcome(i, ours, ours.log), "program " + i);
        }
    }

    private static List<Object> outcome(int program, ConcurrentNavigableMap<Integer, Integer> map, Log log) {
        map.putAll(ENTRIES);
        log.calls.clear();
        Object result = PROGRAMS.get(program).apply(map);
        assertFalse(log.calls.isEmpty(), "program " + program);
        return Arrays.asList(result, List.copyOf(log.calls), map.toString());
    }

    @Test
    void aViewThatWasSerializedStillCallsItsMap() {
        Chromatic map = new Chromatic();
        List<Object> copy = SerializableTester.reserialize(List.of(map.tailMap(2), map));
        Chromatic owner = (Chromatic) copy.get(1);
        ((Map<?, ?>) copy.get(0)).remove(3);
        assertEquals(List.of("remove"), owner.log.calls);
    }

    @Test
    void aViewFollowsAMapThatItsOwnProxyRebuilds() {
        Map<Integer, Integer> map = new Rebuilt(ENTRIES);
        List<Map<Integer, Integer>> copy = SerializableTester.reserialize(List.of(((Rebuilt) map).headMap(9), map));
        copy.get(0).put(5, 5);
        copy.get(1).remove(1);
        assertEquals("[{2=2, 3=3, 5=5}, {2=2, 3=3, 5=5}]", copy.toString());
    }

    private static final class Rebuilt extends ChromaticTreeMap<Integer, Integer> {
        private static final long serialVersionUID = 1;

        Rebuilt(Map<Integer, Integer> source) {
            super(source);
        }

        private Object writeReplace() {
            return new Proxy(new HashMap<>(this));
        }
    }

    private record Proxy(HashMap<Integer, Integer> entries) implements Serializable {
        private Object readResolve() {
            return new Rebuilt(entries);
        }
    }

    @Test
    void anOverrideMayCallItsSibling() {
        ChromaticTreeMap<Integer, Integer> map = new ChromaticTreeMap<>(ENTRIES) {
            @Override
            public Integer get(Object key) {
                return getOrDefault(key, 0);
            }

            @Override
            public ChromaticTreeSet<Integer> keySet() {
                return navigableKeySet();
            }
        };
        assertEquals("0 1 [1, 2, 3]", map.get(9) + " " + map.get(1) + " " + map.keySet());
    }

    @Test
    void constructorsAddThroughAnOverride() {
        Map<String, Integer> map = new ChromaticTreeMap<>(Map.of("A", 1)) {
            @Override
            public Integer put(String key, Integer value) {
                return super.put(key.toLowerCase(Locale.ROOT), value);
            }
        };
        assertEquals(Map.of("a", 1), map);
        SortedSet<String> source = new TreeSet<>(Set.of("A"));
        Set<String> expected = new ConcurrentSkipListSet<>(source) {
            @Override
            public boolean add(String element) {
                return super.add(element.toLowerCase(Locale.ROOT));
            }
        };
        assertEquals(expected, new LowerCase(source));
        assertEquals(expected, new LowerCase(List.of("A")));
    }

    private static final class LowerCase extends ChromaticTreeSet<String> {
        private static final long serialVersionUID = 1;

        LowerCase(SortedSet<String> source) {
            super(source);
        }

        LowerCase(Collection<String> source) {
            super(source);
        }

        @Override
        public boolean add(String element) {
            return super.add(element.toLowerCase(Locale.ROOT));
        }
    }

    private static final class Log implements Serializable {
        private static final long serialVersionUID = 1;

        final ArrayList<String> calls = new ArrayList<>();

        <T> T of(String call, Supplier<T> body) {
            calls.add(call);
            return body.get();
        }
    }

    private static final class SkipList extends ConcurrentSkipListMap<Integer, Integer> {
        private static final long serialVersionUID = 1;

        final Log log = new Log();

        @Override
        public Integer get(Object key) {
            return log.of("get", () -> super.get(key));
        }

        @Override
        public boolean containsKey(Object key) {
            return log.of("containsKey", () -> super.containsKey(key));
        }

        @Override
        public Integer put(Integer key, Integer value) {
            return log.of("put", () -> super.put(key, value));
        }

        @Override
        public Integer putIfAbsent(Integer key, Integer value) {
            return log.of("putIfAbsent", () -> super.putIfAbsent(key, value));
        }

        @Override
        public Integer remove(Object key) {
            return log.of("remove", () -> super.remove(key));
        }

        @Override
        public boolean remove(Object key, Object value) {
            return log.of("remove if equal", () -> super.remove(key, value));
        }

        @Override
        public Integer replace(Integer key, Integer value) {
            return log.of("replace", () -> super.replace(key, value));
        }

        @Override
        public boolean replace(Integer key, Integer value, Integer next) {
            return log.of("replace if equal", () -> super.replace(key, value, next));
        }

        @Override
        public Map.Entry<Integer, Integer> pollFirstEntry() {
            return log.of("pollFirstEntry", () -> super.pollFirstEntry());
        }

        @Override
        public Map.Entry<Integer, Integer> pollLastEntry() {
            return log.of("pollLastEntry", () -> super.pollLastEntry());
        }

        @Override
        public int size() {
            return log.of("size", () -> super.size());
        }

        @Override
        public boolean isEmpty() {
            return log.of("isEmpty", () -> super.isEmpty());
        }

        @Override
        public void clear() {
            log.calls.add("clear");
            super.clear();
        }
    }

    private static final class Chromatic extends ChromaticTreeMap<Integer, Integer> {
        private static final long serialVersionUID = 1;

        final Log log = new Log();

        @Override
        public Integer get(Object key) {
            return log.of("get", () -> super.get(key));
        }

        @Override
        public boolean containsKey(Object key) {
            return log.of("containsKey", () -> super.containsKey(key));
        }

        @Override
        public Integer put(Integer key, Integer value) {
            return log.of("put", () -> super.put(key, value));
        }

        @Override
        public Integer putIfAbsent(Integer key, Integer value) {
            return log.of("putIfAbsent", () -> super.putIfAbsent(key, value));
        }

        @Override
        public Integer remove(Object key) {
            return log.of("remove", () -> super.remove(key));
        }

        @Override
        public boolean remove(Object key, Object value) {
            return log.of("remove if equal", () -> super.remove(key, value));
        }

        @Override
        public Integer replace(Integer key, Integer value) {
            return log.of("replace", () -> super.replace(key, value));
        }

        @Override
        public boolean replace(Integer key, Integer value, Integer next) {
            return log.of("replace if equal", () -> super.replace(key, value, next));
        }

        @Override
        public Map.Entry<Integer, Integer> pollFirstEntry() {
            return log.of("pollFirstEntry", () -> super.pollFirstEntry());
        }

        @Override
        public Map.Entry<Integer, Integer> pollLastEntry() {
            return log.of("pollLastEntry", () -> super.pollLastEntry());
        }

        @Override
        public int size() {
            return log.of("size", () -> super.size());
        }

        @Override
        public boolean isEmpty() {
            return log.of("isEmpty", () -> super.isEmpty());
        }

        @Override
        public void clear() {
            log.calls.add("clear");
            super.clear();
        }
    }
}

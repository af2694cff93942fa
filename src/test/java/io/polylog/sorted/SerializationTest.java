package io.polylog.sorted;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import com.google.common.testing.SerializableTester;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SerializationTest {
    /**
     * Version 1 of an array of three: the map {ant=one, Bee=two, cat=three} in case-insensitive order, its view
     * {@code headMap("cat").descendingMap()}, and the set [x, y].
     */
    private static final byte[] VERSION_1 = Base64.getMimeDecoder().decode("""
            rO0ABXVyABNbTGphdmEubGFuZy5PYmplY3Q7kM5YnxBzKWwCAAB4cAAAAANzcgAiaW8ucG9seWxvZy5zb3J0ZWQuQ2hyb21hdGlj
            VHJlZU1hcAAAAAAAAAABAgABTAAFcmFuZ2V0ABlMaW8vcG9seWxvZy9zb3J0ZWQvUmFuZ2U7eHBzcgAbaW8ucG9seWxvZy5zb3J0
            ZWQuUmFuZ2VGb3JtAAAAAAAAAAEDAAB4cHcBAXNyABppby5wb2x5bG9nLnNvcnRlZC5UcmVlRm9ybQAAAAAAAAABAwAAeHB3AQFz
            cgAqamF2YS5sYW5nLlN0cmluZyRDYXNlSW5zZW5zaXRpdmVDb21wYXJhdG9ydwNcfVxQ5c4CAAB4cHQAA2FudHQAA29uZXQAA0Jl
            ZXQAA3R3b3QAA2NhdHQABXRocmVlcHh3AQFwdwEBcHcBAXhzcQB+AAJzcQB+AAV3AQFxAH4ACHcBAHEAfgAPdwEAcHcBAXhzcgAi
            aW8ucG9seWxvZy5zb3J0ZWQuQ2hyb21hdGljVHJlZVNldAAAAAAAAAABAgACWgAGY2FuQWRkTAAFcmFuZ2VxAH4AA3hwAXNxAH4A
            BXcBAXNxAH4AB3cBAXB0AAF4c3IAEWphdmEubGFuZy5Cb29sZWFuzSBygNWc+u4CAAFaAAV2YWx1ZXhwAXQAAXlxAH4AGXB4dwEB
            cHcBAXB3AQF4
            """);

    /** Version 1 of snapshots of that view and that set. */
    private static final byte[] SNAPSHOTS_1 = Base64.getMimeDecoder().decode("""
            rO0ABXVyABNbTGphdmEubGFuZy5PYmplY3Q7kM5YnxBzKWwCAAB4cAAAAAJzcgAdaW8ucG9seWxvZy5zb3J0ZWQuTWFwU25hcHNo
            b3QAAAAAAAAAAQMAAHhwc3IAG2lvLnBvbHlsb2cuc29ydGVkLlJhbmdlRm9ybQAAAAAAAAABAwAAeHB3AQFzcgAaaW8ucG9seWxv
            Zy5zb3J0ZWQuVHJlZUZvcm0AAAAAAAAAAQMAAHhwdwEBc3IAKmphdmEubGFuZy5TdHJpbmckQ2FzZUluc2Vuc2l0aXZlQ29tcGFy
            YXRvcncDXH1cUOXOAgAAeHB0AANhbnR0AANvbmV0AANCZWV0AAN0d29weHcBAHQAA2NhdHcBAHB3AQF4eHNyAB1pby5wb2x5bG9n
            LnNvcnRlZC5TZXRTbmFwc2hvdAAAAAAAAAABAwAAeHBzcQB+AAR3AQFzcQB+AAZ3AQFwdAABeHNyABFqYXZhLmxhbmcuQm9vbGVh
            bs0gcoDVnPruAgABWgAFdmFsdWV4cAF0AAF5cQB+ABVweHcBAXB3AQFwdwEBeHg=
            """);

    private static Object[] read(byte[] bytes) throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return (Object[]) in.readObject();
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void opensVersion1() throws Exception {
        Object[] objects = read(VERSION_1);
        NavigableMap<String, String> map = (ChromaticTreeMap<String, String>) objects[0];
        NavigableMap<String, String> view = (NavigableMap<String, String>) objects[1];
        NavigableSet<String> set = (ChromaticTreeSet<String>) objects[2];
        assertEquals("{ant=one, Bee=two, cat=three} {Bee=two, ant=one} [x, y]", map + " " + view + " " + set);
        assertEquals("one", view.remove("ANT"));
        assertEquals(2, map.size());
        assertThrows(IllegalArgumentException.class, () -> view.put("cat", "four"));
        assertTrue(set.add("z"));
    }

    @Test
    void refusesAnUnknownVersionOfEitherProxy() {
        // A block of one byte, the version, and then an object: the tree of a range, or the comparator of a tree.
        String version = "w\1\1sr\0";
        assertRefused(version + "\32io.polylog", "w\1\2sr\0\32io.polylog", "version 2");
        assertRefused(version + "*java.lang", "w\1\3sr\0*java.lang", "version 3");
    }

    @Test
    void refusesBadEntries() {
        assertRefused("Bee", "Zoo", "not sorted");
        assertRefused("Bee", "ANT", "not sorted");
        assertRefused("t\0\3two", "p", "value");
    }

    private static void assertRefused(String original, String replacement, String cause) {
        String text = new String(VERSION_1, ISO_8859_1);
        String damaged = text.replace(original, replacement);
        assertNotEquals(text, damaged);
        Exception failure = assertThrows(InvalidObjectException.class, () -> read(damaged.getBytes(ISO_8859_1)));
        assertTrue(failure.getMessage().contains(cause), failure.getMessage());
    }

    @Test
    void aValueMayReferToItsMap() {
        Map<Integer, Object> map = new ChromaticTreeMap<>();
        map.put(1, new Object[] {map});
        Map<Integer, Object> copy = SerializableTester.reserialize(map);
        assertSame(copy, ((Object[]) copy.get(1))[0]);
    }

    @Test
    void aValueMayReferToAnyViewAndHashItsMap() {
        ChromaticTreeMap<Integer, Object> map = new ChromaticTreeMap<>();
        Set<Object> hashed = new HashSet<>(List.of(map));
        map.put(1, new Object[] {map.keySet(), map.headMap(2), hashed});
        Map<Integer, Object> copy = SerializableTester.reserialize(map);
        Object[] views = (Object[]) copy.get(1);
        copy.put(0, "new");
        copy.put(3, "new");
        assertEquals("[0, 1, 3] [0, 1]", views[0] + " " + ((Map<?, ?>) views[1]).keySet());
        assertSame(copy, ((Set<?>) views[2]).iterator().next());
    }

    @Test
    void aValueMayReferToItsSnapshot() {
        Object[] box = new Object[1];
        MapSnapshot<Integer, Object[]> snapshot = new ChromaticTreeMap<>(Map.<Integer, Object[]>of(1, box)).snapshot();
        box[0] = snapshot;
        MapSnapshot<Integer, Object[]> copy = SerializableTester.reserialize(snapshot);
        assertSame(copy, copy.get(1)[0]);
    }

    @Test
    void aSnapshotWritesOnlyWhatItShows() {
        Object notSerializable = new Object();
        MapSnapshot<Integer, Object> whole = new ChromaticTreeMap<>(Map.of(1, "one", 2, notSerializable)).snapshot();
        assertEquals(Map.of(1, "one"), SerializableTester.reserialize(whole.headMap(2)));
        assertEquals(Set.of(1, 2), SerializableTester.reserialize(whole.keySet()));
    }

    @Test
    @SuppressWarnings("unchecked")
    void opensVersion1OfSnapshots() throws Exception {
        Object[] objects = read(SNAPSHOTS_1);
        MapSnapshot<String, String> map = (MapSnapshot<String, String>) objects[0];
        SetSnapshot<String> set = (SetSnapshot<String>) objects[1];
        assertEquals("{Bee=two, ant=one} [x, y]", map + " " + set);
        assertEquals(List.of(1, 1), List.of(map.rank("ANT"), set.rank("y")));
        assertThrows(IllegalArgumentException.class, () -> map.tailMap("dog"));
    }

    /** Has a field of its own, and methods that must not be called before that is set. */
    private static final class Index extends ChromaticTreeMap<String, Object> {
        private static final long serialVersionUID = 1;

        final ArrayList<String> added = new ArrayList<>();

        @Override
        public Object put(String key, Object value) {
            added.add(key);
            return super.put(key, value);
        }
    }

    private static final class Tags extends ChromaticTreeSet<String> {
        private static final long serialVersionUID = 1;

        String owner;

        Tags() {
            super(Comparator.<String>reverseOrder());
        }
    }

    @Test
    void aSubclassSerializesAndClones() {
        Index index = new Index();
        index.put("a", 1);
        index.putAll(Map.of("self", new Object[] {index}));
        Index copy = SerializableTester.reserialize(index);
        assertEquals("[a, self] [a, self]", copy.keySet() + " " + copy.added);
        assertSame(copy, ((Object[]) copy.get("self"))[0]);
        assertSame(index.added, ((Index) index.clone()).added);

        Tags tags = new Tags();
        tags.owner = "Ada";
        tags.addAll(List.of("x", "y"));
        for (Tags other : List.of(SerializableTester.reserialize(tags), (Tags) tags.clone())) {
            assertTrue(other.add("z"));
            assertEquals("Ada [z, y, x]", other.owner + " " + other);
        }
    }

    /** The line that the manual gives. */
    @Test
    void kryoKeepsTheComparatorWithJavaSerialization() {
        ChromaticTreeMap<String, Integer> map = new ChromaticTreeMap<>(Comparator.<String>reverseOrder());
        map.putAll(Map.of("a", 1, "b", 2));
        assertEquals("{a=1, b=2}", throughKryo(new Kryo(), map).toString());
        Kryo kryo = new Kryo();
        kryo.addDefaultSerializer(ChromaticTreeMap.class, JavaSerializer.class);
        kryo.addDefaultSerializer(ChromaticTreeSet.class, JavaSerializer.class);
        kryo.addDefaultSerializer(MapSnapshot.class, JavaSerializer.class);
        assertEquals("{b=2, a=1}", throughKryo(kryo, map).toString());
        assertEquals(
                "[b, a]",
                throughKryo(kryo, new ChromaticTreeSet<>(map.keySet())).toString());
        assertEquals("{b=2, a=1}", throughKryo(kryo, map.snapshot()).toString());
    }

    private static Object throughKryo(Kryo kryo, Object object) {
        kryo.register(object.getClass());
        Output bytes = new Output(4096);
        kryo.writeClassAndObject(bytes, object);
        return kryo.readClassAndObject(new Input(bytes.toBytes()));
    }

    @Test
    void aLargeMapComesBackWhole() {
        Map<Integer, Integer> map = Trees.filled(Trees.tree(1), IntStream.range(0, 2000));
        assertEquals(
                List.copyOf(map.entrySet()),
                List.copyOf(SerializableTester.reserialize(map).entrySet()));
    }
}

package io.polylog.sorted;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.testing.SerializableTester;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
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
    void aLargeMapComesBackWhole() {
        Map<Integer, Integer> map = Trees.filled(Trees.tree(1), IntStream.range(0, 2000));
        assertEquals(
                List.copyOf(map.entrySet()),
                List.copyOf(SerializableTester.reserialize(map).entrySet()));
    }
}

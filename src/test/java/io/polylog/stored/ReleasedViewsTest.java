package io.polylog.stored;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.polylog.sorted.ChromaticTreeMap;
import io.polylog.sorted.ChromaticTreeSet;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.concurrent.ConcurrentNavigableMap;
import org.junit.jupiter.api.Test;

/**
 * A program compiled against 0.1.0 still links to each view method. The JVM looks for the return type too, and most of
 * these now return a narrower one, so the old method is a bridge. The API check overlooks those.
 */
class ReleasedViewsTest {
    private final ChromaticTreeMap<Integer, String> map = new ChromaticTreeMap<>(Map.of(1, "a", 2, "b", 3, "c"));
    private final ChromaticTreeSet<Integer> set = new ChromaticTreeSet<>(List.of(1, 2, 3));

    @Test
    void theRangesOfAMap() throws Throwable {
        Class<?> released = ConcurrentNavigableMap.class;
        assertEquals("{3=c, 2=b, 1=a}", call(map, released, "descendingMap"));
        assertEquals("{1=a}", call(map, released, "headMap", 2));
        assertEquals("{1=a, 2=b}", call(map, released, "headMap", 2, true));
        assertEquals("{2=b, 3=c}", call(map, released, "tailMap", 2));
        assertEquals("{3=c}", call(map, released, "tailMap", 2, false));
        assertEquals("{1=a, 2=b}", call(map, released, "subMap", 1, 3));
        assertEquals("{2=b, 3=c}", call(map, released, "subMap", 1, false, 3, true));
    }

    @Test
    void theCollectionsOfAMap() throws Throwable {
        assertEquals("[1, 2, 3]", call(map, NavigableSet.class, "keySet"));
        assertEquals("[1, 2, 3]", call(map, NavigableSet.class, "navigableKeySet"));
        assertEquals("[3, 2, 1]", call(map, NavigableSet.class, "descendingKeySet"));
        assertEquals("[a, b, c]", call(map, Collection.class, "values"));
        assertEquals("[1=a, 2=b, 3=c]", call(map, Set.class, "entrySet"));
    }

    @Test
    void theRangesOfASet() throws Throwable {
        Class<?> released = NavigableSet.class;
        assertEquals("[3, 2, 1]", call(set, released, "descendingSet"));
        assertEquals("[1]", call(set, released, "headSet", 2));
        assertEquals("[1, 2]", call(set, released, "headSet", 2, true));
        assertEquals("[2, 3]", call(set, released, "tailSet", 2));
        assertEquals("[3]", call(set, released, "tailSet", 2, false));
        assertEquals("[1, 2]", call(set, released, "subSet", 1, 3));
        assertEquals("[2, 3]", call(set, released, "subSet", 1, false, 3, true));
    }

    /** Resolves a method as the JVM does, by its whole descriptor, and returns its result as text. */
    private static String call(Object target, Class<?> returned, String name, Object... arguments) throws Throwable {
        Class<?>[] parameters = Arrays.stream(arguments)
                .map(argument -> argument instanceof Boolean ? boolean.class : Object.class)
                .toArray(Class<?>[]::new);
        return MethodHandles.publicLookup()
                .findVirtual(target.getClass(), name, MethodType.methodType(returned, parameters))
                .bindTo(target)
                .invokeWithArguments(arguments)
                .toString();
    }
}

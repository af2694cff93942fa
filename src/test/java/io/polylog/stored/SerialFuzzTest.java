package io.polylog.stored;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.closed.WaitFreeLong;
import io.polylog.queue.ParkingQueue;
import io.polylog.sorted.ChromaticTreeMap;
import io.polylog.testing.Fuzzer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter.Status;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import org.junit.jupiter.api.Test;

/** Any bytes give a working object, an {@code IOException} or a {@code ClassNotFoundException}. */
class SerialFuzzTest {
    /** The JDK's reader takes up to 256 KiB for the fields that a class claims, whatever the class. */
    private static final int OVERHEAD_BYTES = 512 * 1024;

    private static final int LONGEST_SEED = 1000;

    private final Fuzzer<Object> fuzzer = new Fuzzer<>(SerialFuzzTest::read, SerialFuzzTest::validate, OVERHEAD_BYTES);

    @Test
    void damagedBytes() throws Exception {
        List<byte[]> corpus = new ArrayList<>();
        for (String name : Specimens.all().keySet()) {
            corpus.add(Specimens.released(name));
        }
        for (Object object : objects().values()) {
            corpus.add(Specimens.write(object));
        }
        corpus.removeIf(bytes -> bytes.length > LONGEST_SEED);
        fuzzer.run(() -> fuzzer.mutate(corpus, 15_000));
    }

    @Test
    void claimedLengths() {
        fuzzer.run(() -> {
            for (String name : List.of("long", "queue", "parking-bounded", "map-sub", "set-sub")) {
                fuzzer.claimLengths(Specimens.released(name));
                fuzzer.claimLengths(Specimens.write(objects().get(name)));
            }
        });
    }

    /** Random damage seldom leaves a stream well formed. These all are, with one object in the place of another. */
    @Test
    void wrongObjectsInWellFormedStreams() {
        fuzzer.run(() -> {
            for (Object object : objects().values()) {
                if (Specimens.write(object).length <= LONGEST_SEED) {
                    substituteEachPart(object);
                }
            }
        });
    }

    private static Map<String, Object> objects() throws ReflectiveOperationException {
        Map<String, Object> objects = Specimens.all();
        Extended map = new Extended();
        map.putAll(Map.of("a", "1", "b", "2", "c", "3"));
        objects.put("map-subclass", map);
        objects.put("map-subclass-view", map.headMap("c"));
        objects.put("map-snapshot", map.descendingMap().headMap("a").snapshot());
        objects.put("set-snapshot", map.keySet().snapshot().tailSet("b"));
        return objects;
    }

    private void substituteEachPart(Object root) throws IOException {
        List<Object> parts = new Substitution(-1, null).write(root).parts;
        List<Object> strangers =
                new ArrayList<>(Arrays.asList(null, "", "zz", 5L, new int[1], Comparator.reverseOrder()));
        strangers.addAll(parts.subList(0, Math.min(parts.size(), 4)));
        for (int index = 0; index < parts.size(); index++) {
            for (Object stranger : strangers) {
                fuzzer.feed(new Substitution(index, stranger).write(root).bytes.toByteArray());
            }
        }
    }

    private static Object read(byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            // The JDK allocates any array that a stream claims before our code runs; only a filter can stop that.
            in.setObjectInputFilter(info -> info.arrayLength() > bytes.length ? Status.REJECTED : Status.UNDECIDED);
            return in.readObject();
        } catch (IOException | ClassNotFoundException refusal) {
            return null;
        } catch (RuntimeException e) {
            if (comesFromTheStream(e)) {
                return null;
            }
            throw e;
        }
    }

    /** The JDK's reader has unchecked refusals of its own, such as for a field of the wrong type. */
    private static boolean comesFromTheStream(RuntimeException failure) {
        return Arrays.stream(failure.getStackTrace())
                .map(StackTraceElement::getClassName)
                .filter(name -> name.startsWith("java.io.Object") || name.startsWith("io.polylog."))
                .findFirst()
                .filter(name -> name.startsWith("java.io."))
                .isPresent();
    }

    @SuppressWarnings("unchecked")
    private static void validate(Object object) {
        if (object instanceof Object[] several) {
            Arrays.stream(several).filter(part -> !(part instanceof Object[])).forEach(SerialFuzzTest::validate);
        } else if (object instanceof Queue<?> queue) {
            validateQueue((Queue<Object>) queue);
        } else if (object instanceof NavigableMap<?, ?> map) {
            validateSet((NavigableSet<Object>) map.navigableKeySet());
            map.forEach((key, value) -> {
                assertNotNull(value);
                assertSame(value, map.get(key));
            });
        } else if (object instanceof NavigableSet<?> set) {
            validateSet((NavigableSet<Object>) set);
        } else if (object instanceof WaitFreeLong number) {
            assertEquals(number.get() + 1, number.incrementAndGet());
        }
    }

    private static void validateQueue(Queue<Object> queue) {
        List<Object> elements = elementsOf(queue);
        assertTrue(!(queue instanceof BlockingQueue<?> blocking) || blocking.remainingCapacity() >= 0);
        elements.forEach(element -> assertSame(element, queue.poll()));
        assertNull(queue.poll());
        assertEquals(!(queue instanceof ParkingQueue<?> parking && parking.isClosed()), queue.offer("more"));
    }

    @SuppressWarnings("unchecked")
    private static void validateSet(NavigableSet<Object> set) {
        Comparator<Object> order =
                set.comparator() != null ? set.comparator() : (a, b) -> ((Comparable<Object>) a).compareTo(b);
        Object previous = null;
        for (Object element : elementsOf(set)) {
            assertTrue(set.contains(element));
            assertTrue(previous == null || order.compare(previous, element) < 0);
            assertSame(previous, set.lower(element));
            previous = element;
        }
    }

    private static List<Object> elementsOf(Collection<Object> collection) {
        List<Object> elements = List.copyOf(collection);
        assertEquals(elements.size(), collection.size());
        assertEquals(elements.isEmpty(), collection.isEmpty());
        return elements;
    }

    private static final class Extended extends ChromaticTreeMap<String, String> {
        private static final long serialVersionUID = 1;
    }

    /** Writes an object with one of its parts replaced, and lists the parts. */
    private static final class Substitution {
        final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        final List<Object> parts = new ArrayList<>();
        private final int index;
        private final Object stranger;

        Substitution(int index, Object stranger) {
            this.index = index;
            this.stranger = stranger;
        }

        Substitution write(Object root) throws IOException {
            try (ObjectOutputStream out = new ObjectOutputStream(bytes) {
                {
                    enableReplaceObject(true);
                }

                @Override
                protected Object replaceObject(Object part) {
                    parts.add(part);
                    return parts.size() - 1 == index ? stranger : part;
                }
            }) {
                out.writeObject(root);
            }
            return this;
        }
    }
}

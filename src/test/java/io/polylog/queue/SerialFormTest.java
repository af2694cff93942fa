package io.polylog.queue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Format 1, byte for byte. Every later release must read these streams. */
class SerialFormTest {
    private static final String CLASS =
            "aced000573720020696f2e706f6c796c6f672e71756575652e53657269616c697a65645175657565"
                    + "0000000000000001020003490008636170616369747949000776657273696f6e5b0008656c656d65"
                    + "6e74737400135b4c6a6176612f6c616e672f4f626a6563743b7870";
    private static final String ELEMENTS =
            "757200135b4c6a6176612e6c616e672e4f626a6563743b90ce589f1073296c020000787000000002" + "7400016174000162";

    @Test
    void writesFormat1() throws IOException {
        assertEquals(stream(0, 1), write(new WaitFreeQueue<>(List.of("a", "b"))));
        assertEquals(stream(Integer.MAX_VALUE, 1), write(new ParkingQueue<>(List.of("a", "b"))));
    }

    @Test
    void readsFormat1() throws Exception {
        assertEquals(
                "[a, b]",
                assertInstanceOf(WaitFreeQueue.class, read(stream(0, 1))).toString());
        ParkingQueue<?> bounded = assertInstanceOf(ParkingQueue.class, read(stream(3, 1)));
        assertEquals("[a, b]", bounded.toString());
        assertEquals(1, bounded.remainingCapacity());
    }

    @Test
    void keepsElementsBeyondTheCapacity() throws Exception {
        ParkingQueue<?> overfull = (ParkingQueue<?>) read(stream(1, 1));
        assertEquals("[a, b]", overfull.toString());
        assertEquals(0, overfull.remainingCapacity());
    }

    @Test
    void refusesAnUnknownVersionOrDamage() {
        Exception refusal = assertThrows(InvalidObjectException.class, () -> read(stream(0, 2)));
        assertTrue(refusal.getMessage().contains("format 2"), refusal.getMessage());
        assertThrows(InvalidObjectException.class, () -> read(stream(-1, 1)));
        assertThrows(InvalidObjectException.class, () -> read(stream(0, 1).replace("74000162", "70")));
    }

    private static String stream(int capacity, int version) {
        return CLASS + "%08x%08x".formatted(capacity, version) + ELEMENTS;
    }

    private static String write(Object queue) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(queue);
        }
        return HexFormat.of().formatHex(bytes.toByteArray());
    }

    private static Object read(String hex) throws IOException, ClassNotFoundException {
        try (ObjectInputStream in =
                new ObjectInputStream(new ByteArrayInputStream(HexFormat.of().parseHex(hex)))) {
            return in.readObject();
        }
    }
}

package io.polylog.closed;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.polylog.closed.WaitFreePair.Values;
import io.polylog.testing.Effort;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamConstants;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What one thread sees. */
class ContractTest {
    /** The edges of a window and of the range. */
    private static final long[] EDGES = {
        0, 1, -1, 2, Integer.MAX_VALUE, Integer.MIN_VALUE, 1L << 31, 1L << 32, Long.MAX_VALUE, Long.MIN_VALUE
    };

    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    @SuppressWarnings("UnnecessaryAsync") // The AtomicLong is the model.
    void aNumberAgreesWithAtomicLong(int retries) {
        SplittableRandom random = new SplittableRandom(1);
        WaitFreeLong ours = new WaitFreeLong(7, retries, 2);
        AtomicLong twin = new AtomicLong(7);
        for (int i = 0; i < Effort.times(20_000); i++) {
            long x = random.nextInt(8) == 0 ? random.nextLong() : EDGES[random.nextInt(EDGES.length)];
            switch (random.nextInt(10)) {
                case 0 -> assertEquals(twin.getAndSet(x), ours.getAndSet(x));
                case 1 -> assertEquals(twin.getAndIncrement(), ours.getAndIncrement());
                case 2 -> assertEquals(twin.getAndDecrement(), ours.getAndDecrement());
                case 3 -> assertEquals(twin.getAndAdd(x), ours.getAndAdd(x));
                case 4 -> assertEquals(twin.getAndUpdate(v -> v * x), ours.getAndMultiply(x));
                case 5 -> assertEquals(twin.incrementAndGet(), ours.incrementAndGet());
                case 6 -> assertEquals(twin.decrementAndGet(), ours.decrementAndGet());
                case 7 -> assertEquals(twin.addAndGet(x), ours.addAndGet(x));
                case 8 -> assertEquals(twin.updateAndGet(v -> v * x), ours.multiplyAndGet(x));
                default -> {
                    twin.set(x);
                    ours.set(x);
                }
            }
            assertEquals(twin.get(), ours.get());
            assertEquals(twin.intValue(), ours.intValue());
            assertEquals(twin.longValue(), ours.longValue());
            assertEquals(twin.floatValue(), ours.floatValue());
            assertEquals(twin.doubleValue(), ours.doubleValue());
            assertEquals(twin.toString(), ours.toString());
        }
    }

    @Test
    void aNumberSurvivesSerialization() throws Exception {
        assertEquals(0, new WaitFreeLong().get());
        WaitFreeLong copy = (WaitFreeLong) read(write(new WaitFreeLong(Long.MAX_VALUE)));
        assertEquals(Long.MIN_VALUE, copy.incrementAndGet());
    }

    @Test
    void aSerialFormOfAnotherVersionIsRefused() throws Exception {
        byte[] stream = write(new WaitFreeLong.SerialForm(2, 5));
        assertMessage(InvalidObjectException.class, "unknown version 2", () -> read(stream));
    }

    @Test
    void aStreamWithoutTheSerialFormIsRefused() throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeShort(ObjectStreamConstants.STREAM_MAGIC);
        out.writeShort(ObjectStreamConstants.STREAM_VERSION);
        out.write(new byte[] {ObjectStreamConstants.TC_OBJECT, ObjectStreamConstants.TC_CLASSDESC});
        out.writeUTF(WaitFreeLong.class.getName());
        out.writeLong(1);
        out.writeByte(ObjectStreamConstants.SC_SERIALIZABLE);
        out.writeShort(0);
        out.write(new byte[] {ObjectStreamConstants.TC_ENDBLOCKDATA, ObjectStreamConstants.TC_NULL});
        assertMessage(InvalidObjectException.class, "only through its serial form", () -> read(bytes.toByteArray()));
    }

    @Test
    void bits() {
        WaitFreeBits bits = new WaitFreeBits();
        assertEquals(0, bits.getAndOr(0b1100));
        assertEquals(0b1100, bits.getAndXor(0b0110));
        assertEquals(0b1010, bits.getAndAnd(0b0011));
        assertEquals(0b0010, bits.getAndComplement());
        assertEquals(~0b0010, bits.getAndSet(Long.MIN_VALUE));
        assertEquals(Long.MIN_VALUE, bits.get());
        bits.set(0b101);
        assertEquals("101", bits.toString());
        assertEquals(9, new WaitFreeBits(9).get());
    }

    @Test
    void flag() {
        WaitFreeFlag flag = new WaitFreeFlag();
        assertFalse(flag.testAndSet());
        assertTrue(flag.testAndSet());
        assertEquals("true", flag.toString());
        flag.reset();
        assertFalse(flag.get());
    }

    @Test
    void reference() {
        WaitFreeReference<String> reference = new WaitFreeReference<>(null);
        assertEquals("null", reference.toString());
        assertNull(reference.getAndSet("a"));
        assertEquals("a", reference.getAndSet(null));
        reference.set("b");
        assertEquals("b", reference.get());
    }

    @Test
    void pair() {
        WaitFreePair<String> pair = new WaitFreePair<>("x", null);
        assertEquals(new Values<>("x", null), pair.swap());
        assertEquals("(null, x)", pair.toString());
    }

    @Test
    void anObjectReturnsTheStateBeforeOrAfter() {
        ClosedObject<String, String> text = ClosedObject.of(Variant.TEXT, "a");
        assertEquals("a", text.getAndApply("b"));
        assertEquals("abc", text.applyAndGet("c"));
        assertEquals("abc", text.toString());
    }

    @Test
    void nullsAreRefusedByName() {
        ClosedObject<String, String> text = ClosedObject.of(Variant.TEXT, "a");
        assertMessage(NullPointerException.class, "type", () -> ClosedObject.of(null, "a"));
        assertMessage(NullPointerException.class, "initial", () -> ClosedObject.of(Variant.TEXT, null));
        assertMessage(NullPointerException.class, "operation", () -> text.getAndApply(null));
        assertMessage(NullPointerException.class, "operation", () -> text.applyAndGet(null));
        assertEquals("a", text.get());
    }

    private static void assertMessage(Class<? extends Throwable> type, String part, Executable call) {
        String message = assertThrows(type, call).getMessage();
        assertTrue(message.contains(part), message);
    }

    private static byte[] write(Object object) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(object);
        }
        return bytes.toByteArray();
    }

    private static Object read(byte[] stream) throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(stream))) {
            return in.readObject();
        }
    }
}

package io.polylog.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.function.Function;

/**
 * Turns a snapshot's values into bytes and back. It runs only on the threads that call {@code update} and
 * {@code scan}, so what it throws reaches that caller and nobody else.
 *
 * <pre>{@code
 * Codec<Long> longs = Codec.of(
 *         value -> ByteBuffer.allocate(Long.BYTES).putLong(value).array(),
 *         bytes -> ByteBuffer.wrap(bytes).getLong());
 * long answer = longs.decode(longs.encode(42L));
 * }</pre>
 *
 * @param <T> the type of the values
 */
public interface Codec<T> {
    /**
     * Encodes a value.
     *
     * @param value the value
     * @return at most 65,536 bytes, which the snapshot copies
     */
    byte[] encode(T value);

    /**
     * Decodes what {@link #encode} returned on some member.
     *
     * @param bytes a copy, which the codec may keep
     * @return the value, never {@code null}
     */
    T decode(byte[] bytes);

    /**
     * Returns a codec made of two functions. Wait-free, O(1).
     *
     * @param encoder does the work of {@link #encode}
     * @param decoder does the work of {@link #decode}
     * @param <T> the type of the values
     * @return the codec
     */
    static <T> Codec<T> of(Function<? super T, byte[]> encoder, Function<byte[], ? extends T> decoder) {
        requireNonNull(encoder, "encoder");
        requireNonNull(decoder, "decoder");
        return new Codec<T>() {
            @Override
            public byte[] encode(T value) {
                return encoder.apply(value);
            }

            @Override
            public T decode(byte[] bytes) {
                return decoder.apply(bytes);
            }
        };
    }

    /**
     * Returns a codec that writes strings as {@link String#getBytes(java.nio.charset.Charset)} does in UTF-8.
     * Wait-free, O(1).
     *
     * @return the codec
     */
    static Codec<String> utf8() {
        return of(text -> text.getBytes(UTF_8), bytes -> new String(bytes, UTF_8));
    }
}

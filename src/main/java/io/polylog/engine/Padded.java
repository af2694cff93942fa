package io.polylog.engine;

/**
 * Keeps a subclass's fields off the cache line of whatever was allocated before it. Two padded objects therefore never
 * share a line, whichever comes first.
 */
@SuppressWarnings("unused")
public abstract class Padded {
    // The int fills the gap behind the object header, where the JVM would otherwise put a subclass's field.
    private int gap;
    private long pad1, pad2, pad3, pad4, pad5, pad6;

    protected Padded() {}
}

package io.polylog.engine;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Keeps a rare path out of its caller's machine code. On JDK 17 the JIT inlines any call that has run a hundred times,
 * so a fast path of ten instructions takes in the whole slow one, takes seconds to compile, and is then too big to be
 * inlined itself. The JIT cannot see through a method handle in a field that is <b>not final</b>.
 */
public final class OutOfLine {
    private OutOfLine() {}

    /** Returns the handle of an instance method of the class that made {@code lookup}. */
    public static MethodHandle method(
            MethodHandles.Lookup lookup, String name, Class<?> result, Class<?>... parameters) {
        try {
            return lookup.findVirtual(lookup.lookupClass(), name, MethodType.methodType(result, parameters));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("no method " + name + " in " + lookup.lookupClass(), e);
        }
    }

    /** Throws anything unchanged, even if it is checked. The return type lets a caller write {@code throw}. */
    @SuppressWarnings("unchecked")
    public static <T extends Throwable> RuntimeException rethrow(Throwable failure) throws T {
        throw (T) failure;
    }
}

package io.polylog.sorted;

import io.polylog.engine.OutOfLine;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * A method that the JIT compiles apart from its callers: see {@link OutOfLine}. Without these cuts it inlines the whole
 * tree into each of a dozen methods, the user's too, and a program runs on slow code for several seconds.
 *
 * @param <R> the type of the result, which is null for a void method
 */
final class Apart<R extends @Nullable Object> {
    @SuppressWarnings("FieldCanBeFinal")
    private MethodHandle handle;

    /** Finds an instance method of the class that made {@code lookup}. It has at most one parameter. */
    Apart(MethodHandles.Lookup lookup, String name, Class<?> result, Class<?>... parameters) {
        this(OutOfLine.method(lookup, name, result, parameters));
    }

    private Apart(MethodHandle method) {
        handle = method.asType(method.type().generic());
    }

    /** The same for a static method, whose first parameter takes the place of the receiver. */
    static <R extends @Nullable Object> Apart<R> ofStatic(
            MethodHandles.Lookup lookup, String name, Class<?> result, Class<?>... parameters) {
        MethodType type = MethodType.methodType(result, parameters);
        try {
            return new Apart<R>(lookup.findStatic(lookup.lookupClass(), name, type));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("no method " + name + " in " + lookup.lookupClass(), e);
        }
    }

    @SuppressWarnings("unchecked")
    R call(Object receiver) {
        try {
            return (R) (Object) handle.invokeExact(receiver);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }

    @SuppressWarnings("unchecked")
    R call(Object receiver, @Nullable Object argument) {
        try {
            return (R) (Object) handle.invokeExact(receiver, argument);
        } catch (Throwable e) {
            throw OutOfLine.rethrow(e);
        }
    }
}

package io.polylog.engine;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Finds variable handles without a static initializer block in each class. */
public final class Fields {
    private Fields() {}

    /** Returns the handle of a field of the class that made {@code lookup}. */
    public static VarHandle handle(MethodHandles.Lookup lookup, String name, Class<?> type) {
        try {
            return lookup.findVarHandle(lookup.lookupClass(), name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("no field " + name + " in " + lookup.lookupClass(), e);
        }
    }
}

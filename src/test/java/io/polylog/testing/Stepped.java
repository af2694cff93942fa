package io.polylog.testing;

import io.polylog.steps.StepLoader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Runs each test of a class marked {@code @ExtendWith(Stepped.class)} on the instrumented copy of that class, where the
 * scheduler sees every step. Arguments may be enums or JDK types; lifecycle methods do not run on the copy.
 */
public final class Stepped implements InvocationInterceptor {
    @Override
    public void interceptTestMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> call, ExtensionContext context)
            throws Throwable {
        invocation.skip();
        Method original = call.getExecutable();
        Class<?>[] parameters = Arrays.stream(original.getParameterTypes())
                .map(StepLoader::copyOf)
                .toArray(Class<?>[]::new);
        Method copy = StepLoader.copyOf(original.getDeclaringClass()).getDeclaredMethod(original.getName(), parameters);
        copy.setAccessible(true);
        try {
            copy.invoke(
                    StepLoader.newCopyOf(call.getTargetClass(), Object.class),
                    call.getArguments().stream().map(Stepped::translate).toArray());
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> call, ExtensionContext context)
            throws Throwable {
        interceptTestMethod(invocation, call, context);
    }

    @SuppressWarnings("EnumOrdinal") // The copy of an enum has the same constants.
    private static Object translate(Object argument) {
        return argument instanceof Enum<?> constant
                ? StepLoader.copyOf(constant.getDeclaringClass()).getEnumConstants()[constant.ordinal()]
                : argument;
    }
}

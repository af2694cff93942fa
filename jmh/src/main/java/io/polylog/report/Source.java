package io.polylog.report;

import java.util.Arrays;
import java.util.List;
import org.openjdk.jmh.annotations.Fork;

/** Where a benchmark's figures come from. Each chart says so, since it may be seen without its page. */
enum Source {
    TIMED("Timed on " + Runtime.getRuntime().availableProcessors() + " real cores."),
    COUNTED("Counted, not timed."),
    MODELLED("From a model of many cores, not from hardware.");

    final String caption;

    Source(String caption) {
        this.caption = caption;
    }

    static Source of(Class<?> benchmark) {
        if (Arrays.stream(benchmark.getMethods())
                .anyMatch(method -> List.of(method.getParameterTypes()).contains(Counted.Modelled.class))) {
            return MODELLED;
        }
        // A benchmark that reads a clock into a counter asks for several rounds.
        boolean runsOnce = benchmark.getAnnotation(Fork.class).value() == 1;
        return Counted.class.isAssignableFrom(benchmark) && runsOnce ? COUNTED : TIMED;
    }
}

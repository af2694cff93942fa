package io.polylog.report;

import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Turns a benchmark class's results into a table of the manual. Each value of the JMH parameter {@code impl} is a
 * column; each method, with each combination of the other parameters, is a row. The class's {@code @Fork} count is the
 * number of interleaved rounds, and a cell is their median.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Repeatable(Table.All.class)
public @interface Table {
    /** Names the table's block in the page, and its chart's file. */
    String id();

    /** What the numbers are, with their unit. */
    String title();

    /** The methods that it shows, as a regular expression. */
    String methods() default ".*";

    /** JMH's secondary results to show, such as a counter or {@code p0.99}. By default, the score. */
    String[] metrics() default {""};

    /** How the first column is held against the second. */
    Ratio ratio() default Ratio.NONE;

    /** The chart drawn beside it. */
    Chart chart() default Chart.NONE;

    /** A ratio above 1 always means that the first column is better. */
    enum Ratio {
        NONE,
        HIGHER_IS_BETTER,
        LOWER_IS_BETTER
    }

    /** The kinds of chart. */
    enum Chart {
        NONE,
        /** A group of bars a row. */
        BARS,
        /** The same on a logarithmic axis. */
        LOG_BARS,
        /** A line a column, over the one other parameter, which is a number and has a logarithmic axis. */
        LINES
    }

    /** Holds several tables. */
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE)
    @interface All {
        Table[] value();
    }
}

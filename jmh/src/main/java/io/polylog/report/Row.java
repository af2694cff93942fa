package io.polylog.report;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Labels the rows of a benchmark method, or of a JMH group if it marks any one of the group's methods. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Row {
    /**
     * The label, in which <code>{name}</code> stands for the value of that JMH parameter. A table of several metrics
     * adds their names, and the label may then be empty.
     */
    String value();

    /** Rows are sorted by this, and then by their methods' names. */
    int order() default 0;
}

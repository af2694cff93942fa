package io.polylog.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import junit.framework.Test;
import junit.framework.TestCase;
import junit.framework.TestSuite;

/** Runs the JUnit 3 suites of Guava's testlib from a Jupiter test, without the cost of reporting each case. */
public final class Guava {
    private Guava() {}

    /** Runs every case, and fails with the name of the first that fails. */
    public static void assertPasses(TestSuite suite) {
        assertTrue(suite.countTestCases() > 0, "the suite is empty");
        run(suite);
    }

    private static void run(Test test) {
        if (test instanceof TestSuite suite) {
            Collections.list(suite.tests()).forEach(Guava::run);
            return;
        }
        try {
            ((TestCase) test).runBare();
        } catch (Throwable failure) {
            throw new AssertionError(test + ": " + failure, failure);
        }
    }
}

package io.polylog.queue;

import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import io.polylog.testing.Guava;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Guava's suites for the collection interfaces. */
class ConformanceTest {
    @ParameterizedTest
    @EnumSource
    void waitFreeQueue(Mode mode) {
        assertIsQueue(mode::queue);
    }

    @ParameterizedTest
    @EnumSource
    void parkingQueue(Mode mode) {
        assertIsQueue(() -> mode.parking(Integer.MAX_VALUE));
        assertIsQueue(() -> mode.parking(10));
    }

    @ParameterizedTest
    @EnumSource(names = "TREE_TINY")
    void sequenceView(Mode mode) {
        TestStringListGenerator generator = new TestStringListGenerator() {
            @Override
            protected List<String> create(String[] elements) {
                WaitFreeSequence<String> sequence = mode.sequence();
                List<String> view = sequence.asList();
                Arrays.stream(elements).forEach(sequence::append);
                return view;
            }
        };
        Guava.assertPasses(ListTestSuiteBuilder.using(generator)
                .named("sequence")
                .withFeatures(CollectionSize.ANY, CollectionFeature.ALLOWS_NULL_QUERIES)
                .createTestSuite());
    }

    private static void assertIsQueue(Supplier<Queue<String>> fresh) {
        TestStringQueueGenerator generator = new TestStringQueueGenerator() {
            @Override
            protected Queue<String> create(String[] elements) {
                Queue<String> queue = fresh.get();
                Collections.addAll(queue, elements);
                return queue;
            }
        };
        Guava.assertPasses(QueueTestSuiteBuilder.using(generator)
                .named("queue")
                .withFeatures(
                        CollectionSize.ANY,
                        CollectionFeature.GENERAL_PURPOSE,
                        CollectionFeature.KNOWN_ORDER,
                        CollectionFeature.ALLOWS_NULL_QUERIES,
                        CollectionFeature.SERIALIZABLE)
                .createTestSuite());
    }
}

package io.polylog.queue;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.polylog.testing.Effort;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Model checking with three threads: linearizable, and free of locks and waiting. */
public class QueueLincheckTest {
    @ParameterizedTest
    @ValueSource(classes = {Fast.class, FastTiny.class, TreeTiny.class})
    void queue(Class<?> subject) {
        options(subject == TreeTiny.class ? 1 : 2)
                .sequentialSpecification(Model.class)
                .check(subject);
    }

    @ParameterizedTest
    @ValueSource(classes = {BoundedFast.class, BoundedTree.class, Limits.class, SequenceFast.class, SequenceTree.class})
    void relatives(Class<?> subject) {
        options(1).check(subject);
    }

    /** Leaves out the pure functions of immutable values, which are most of the slow path's calls. */
    private static ModelCheckingOptions options(int scenarios) {
        return Effort.modelChecking(scenarios, 50)
                .addGuarantee(forClasses(name -> Stream.of(Counts.class, Thinning.class, Settings.class, BitSet.class)
                                .anyMatch(type -> name.startsWith(type.getName())))
                        .allMethods()
                        .ignore())
                // It copies a bitmap of 16 words, and Lincheck would take that counted loop for a spin lock.
                .addGuarantee(forClasses(Holes.class.getName()).methods("from").ignore())
                .addGuarantee(forClasses(name -> name.startsWith(Rope.class.getName()))
                        .methods(
                                "of",
                                "take",
                                "drop",
                                "range",
                                "concat",
                                "append",
                                "splice",
                                "withGap",
                                "without",
                                "isEmpty",
                                "sliceAt",
                                "indexInSlice",
                                "indexFrom",
                                "offsetOf",
                                "search")
                        .ignore());
    }

    @Param(name = "element", gen = IntGen.class, conf = "1:4")
    public abstract static class Basic {
        abstract Queue<Integer> queue();

        @Operation
        public boolean offer(@Param(name = "element") int element) {
            return queue().offer(element);
        }

        @Operation
        public Integer poll() {
            return queue().poll();
        }

        @Operation
        public Integer peek() {
            return queue().peek();
        }

        @Operation
        public boolean remove(@Param(name = "element") int element) {
            return queue().remove(element);
        }
    }

    @Param(name = "element", gen = IntGen.class, conf = "1:4")
    public abstract static class Bulk extends Basic {
        @Operation
        public boolean addAll(@Param(name = "element") int element) {
            return queue().addAll(List.of(element, element + 1));
        }

        @Operation
        public List<Integer> drainTwo() {
            List<Integer> sink = new ArrayList<>();
            ((WaitFreeQueue<Integer>) queue()).drainTo(sink, 2);
            return sink;
        }
    }

    public static class Model extends Bulk {
        private final Queue<Integer> queue = new ArrayDeque<>();

        @Override
        Queue<Integer> queue() {
            return queue;
        }

        @Override
        public List<Integer> drainTwo() {
            return QueueCalls.drain(queue, 2);
        }
    }

    public abstract static class Unbounded extends Bulk {
        private final Queue<Integer> queue;

        Unbounded(Mode mode) {
            queue = mode.queue();
        }

        @Override
        Queue<Integer> queue() {
            return queue;
        }
    }

    public static class Fast extends Unbounded {
        public Fast() {
            super(Mode.FAST);
        }
    }

    public static class FastTiny extends Unbounded {
        public FastTiny() {
            super(Mode.FAST_TINY);
        }
    }

    public static class TreeTiny extends Unbounded {
        public TreeTiny() {
            super(Mode.TREE_TINY);
        }
    }

    public static class BoundedFast extends Basic {
        private final Queue<Integer> queue = Mode.FAST_TINY.parking(2);

        @Override
        Queue<Integer> queue() {
            return queue;
        }
    }

    public static class BoundedTree extends Basic {
        private final Queue<Integer> queue = Mode.TREE_TINY.parking(2);

        @Override
        Queue<Integer> queue() {
            return queue;
        }
    }

    public static class Limits extends Basic {
        private final WaitFreeQueue<Integer> queue =
                new WaitFreeQueue<>(Mode.FAST_TINY.settings().withCapacity(2));

        @Override
        Queue<Integer> queue() {
            return queue;
        }

        @Operation
        public void setCapacity(@Param(gen = IntGen.class, conf = "1:3") int capacity) {
            queue.setCapacity(capacity);
        }

        @Operation
        public void close() {
            queue.close();
        }
    }

    public abstract static class Sequence {
        private final WaitFreeSequence<Integer> sequence;

        Sequence(Mode mode) {
            sequence = mode.sequence();
        }

        @Operation
        public int append(@Param(gen = IntGen.class) int value) {
            return sequence.append(value);
        }

        @Operation
        public Integer get(@Param(gen = IntGen.class, conf = "0:3") int index) {
            return sequence.get(index);
        }

        @Operation
        public int size() {
            return sequence.size();
        }
    }

    public static class SequenceFast extends Sequence {
        public SequenceFast() {
            super(Mode.FAST_TINY);
        }
    }

    public static class SequenceTree extends Sequence {
        public SequenceTree() {
            super(Mode.TREE_TINY);
        }
    }
}

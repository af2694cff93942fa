package io.polylog.closed;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.polylog.closed.Rewiring.Source;
import io.polylog.closed.WaitFreePair.Values;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** The composition law, over all closing operations of each ready-made type. */
class CompositionLawTest {
    @Property(seed = "1")
    void addMultiplyAndWrite(@ForAll long state, @ForAll long a, @ForAll long b, @ForAll long c, @ForAll long d) {
        assertLaw(Affine.TYPE, state, new Affine(a, b), new Affine(c, d));
    }

    @Property(seed = "1")
    void addAndWrite(@ForAll long state, @ForAll boolean a, @ForAll long b, @ForAll boolean c, @ForAll long d) {
        assertLaw(Affine.TYPE, state, new Affine(a ? 1 : 0, b), new Affine(c ? 1 : 0, d));
    }

    @Property(seed = "1")
    void bitField(@ForAll long state, @ForAll long a, @ForAll long b, @ForAll long c, @ForAll long d) {
        assertLaw(Masks.TYPE, state, new Masks(a, b), new Masks(c, d));
    }

    @Property(seed = "1")
    void testAndSet(@ForAll boolean state, @ForAll boolean first, @ForAll boolean second) {
        assertLaw(new Overwrite<>(), state, first, second);
    }

    @Property(seed = "1")
    void swap(@ForAll int state, @ForAll int first, @ForAll int second) {
        assertLaw(new Overwrite<>(), state, first, second);
    }

    @Property(seed = "1")
    void pair(@ForAll("rewirings") Values<Object> first, @ForAll("rewirings") Values<Object> second) {
        assertLaw(Rewiring.TYPE, new Values<>("x", "y"), first, second);
    }

    @Provide
    Arbitrary<Values<Object>> rewirings() {
        Arbitrary<Object> side = Arbitraries.of(Source.FIRST, Source.SECOND, "u", "v", null);
        return Combinators.combine(side, side).as(Values::new);
    }

    private static <S, O> void assertLaw(ClosedType<S, O> type, S state, O first, O second) {
        assertEquals(type.apply(type.apply(state, first), second), type.apply(state, type.compose(first, second)));
    }
}

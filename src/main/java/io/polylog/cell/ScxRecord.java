package io.polylog.cell;

import io.polylog.cell.DataRecord.Link;
import io.polylog.cell.DataRecord.Side;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One SCX, described so that any thread can complete it. */
final class ScxRecord {
    /*
     * An SCX freezes its records in order, by pointing their info fields here. If one has changed since its LLX, the
     * SCX aborts. Otherwise it marks the records that it finalizes, makes its store, and commits. Either end thaws all
     * unmarked records at once.
     *
     * A live record points to its last SCX for ever. If that kept its arguments, as the paper's does, it would keep the
     * nodes it removed, their SCXs, and so all history. So the arguments are in a Plan, and dropping the plan is both
     * the commit step and the abort step. Nobody needs to tell the two apart: only a committed SCX leaves marks, and
     * the caller learns the outcome from its own pass through help.
     */

    private static final VarHandle PLAN = Handles.field(MethodHandles.lookup(), "plan", Plan.class);

    /** Null once the SCX is over. Accessed through PLAN, except by the constructor: the first freeze publishes that. */
    @SuppressWarnings("UnusedVariable")
    private @Nullable Plan plan;

    private ScxRecord(Plan plan) {
        this.plan = plan;
    }

    /** Performs an SCX that depends on its target alone. */
    static boolean run(Link<?> target, Side side, Object value) {
        return start(target, new Plan(target, side, value, List.of(), List.of()));
    }

    /** Performs any SCX. The lists are immutable. */
    static boolean run(Link<?> target, Side side, Object value, List<Link<?>> dependsOn, List<Link<?>> finalizes) {
        if (!dependsOn.contains(target) || !dependsOn.containsAll(finalizes)) {
            throw new IllegalArgumentException("dependsOn must hold the link to store through and those to finalize");
        }
        for (int i = 1; i < dependsOn.size(); i++) {
            for (int j = 0; j < i; j++) {
                if (dependsOn.get(i).source() == dependsOn.get(j).source()) {
                    throw new IllegalArgumentException("dependsOn holds two links to one record");
                }
            }
        }
        return start(dependsOn.get(0), new Plan(target, side, value, dependsOn, finalizes));
    }

    /** Nobody can help before the first record is frozen, so that freeze is the caller's alone. */
    private static boolean start(Link<?> first, Plan plan) {
        ScxRecord scx = new ScxRecord(plan);
        return first.freeze(scx) && scx.help(plan);
    }

    boolean isOver() {
        return PLAN.getVolatile(this) == null;
    }

    /** Brings this SCX to its end, if it is not there yet. */
    void help() {
        Plan pending = (Plan) PLAN.getVolatile(this);
        if (pending != null) {
            help(pending);
        }
    }

    /** Returns whether the SCX succeeded. Allocates nothing, so it cannot fail half way for lack of memory. */
    private boolean help(Plan pending) {
        for (int i = 1; i < pending.dependsOn.size(); i++) {
            if (!pending.dependsOn.get(i).freeze(this)) {
                // Either the record changed before we froze it, or helpers have committed and it has changed since.
                boolean committed = pending.allFrozen;
                end();
                return committed;
            }
        }
        if (pending.dependsOn.size() > 1) {
            pending.allFrozen = true;
        }
        for (int i = 0; i < pending.finalizes.size(); i++) {
            pending.finalizes.get(i).mark();
        }
        // Linearization point, for the first helper to get here.
        pending.target.update(pending.side, pending.value);
        end();
        return true;
    }

    private void end() {
        // Release is enough: whoever sees the null sees the marks and the store, and whoever misses it only helps
        // again, at the price of one failed LLX.
        PLAN.setRelease(this, (Plan) null);
    }

    private static final class Plan {
        final Link<?> target;
        final Side side;
        final Object value;

        /** Empty if the SCX depends on its target alone. */
        final List<Link<?>> dependsOn;

        final List<Link<?>> finalizes;

        /** From now on the SCX cannot abort. Read only after a failed freeze. */
        volatile boolean allFrozen;

        Plan(Link<?> target, Side side, Object value, List<Link<?>> dependsOn, List<Link<?>> finalizes) {
            this.target = target;
            this.side = side;
            this.value = value;
            this.dependsOn = dependsOn;
            this.finalizes = finalizes;
        }
    }
}

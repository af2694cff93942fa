package io.polylog.closed;

/** A root for states of any type. Each update installs a fresh box, so a state may recur without fooling an SC. */
final class BoxRoot<S, O> extends BatchTree<S, O, BoxRoot.Box<S>> {
    BoxRoot(ClosedType<S, O> type, S initial, int retries) {
        super(type, new Box<>(initial), retries);
    }

    S get() {
        return loadLinked().state;
    }

    S getAndApply(O operation) {
        return update(operation, false);
    }

    S applyAndGet(O operation) {
        return update(operation, true);
    }

    @Override
    Box<S> newState(S state) {
        return new Box<>(state);
    }

    @Override
    boolean tryDirectly(Request<S, O> request) {
        Box<S> box = loadLinked();
        S after = applyOwn(box.state, request.operation);
        if (!tryReplace(box, after)) {
            return false;
        }
        request.answer(box.state, after);
        return true;
    }

    private S update(O operation, boolean returnsNewState) {
        if (hasFastPath()) {
            Box<S> box = loadLinked();
            S after = applyOwn(box.state, operation);
            if (tryReplace(box, after)) {
                return returnsNewState ? after : box.state;
            }
        }
        Request<S, O> request = submit(operation);
        return returnsNewState ? request.after() : request.before();
    }

    private boolean tryReplace(Box<S> box, S after) {
        // Linearization point of the fast path.
        return isIdle() && storeConditional(box, new Box<>(after));
    }

    static final class Box<S> extends RootState<S> {
        private final S state;

        Box(S state) {
            this.state = state;
        }

        @Override
        S freeze() {
            return state;
        }
    }
}

package io.polylog.closed;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;

/** One typical update of each object, for the benchmarks that count steps. */
final class Updates {
    private Updates() {}

    /** Creates an object and returns its update, which takes the number of the call. */
    static IntConsumer of(String impl) {
        return switch (impl) {
            case "WaitFreeLong" -> {
                WaitFreeLong number = new WaitFreeLong();
                yield call -> number.getAndIncrement();
            }
            case "ClosedObject" -> {
                ClosedObject<Long, Saturating> object = ClosedObject.of(Saturating.TYPE, 0L);
                yield call -> object.getAndApply(Saturating.STEP);
            }
            case "WaitFreeBits" -> {
                WaitFreeBits bits = new WaitFreeBits();
                yield bits::getAndXor;
            }
            case "WaitFreeFlag" -> {
                WaitFreeFlag flag = new WaitFreeFlag();
                yield call -> flag.reset();
            }
            case "WaitFreeReference" -> {
                WaitFreeReference<Integer> reference = new WaitFreeReference<>(0);
                yield reference::getAndSet;
            }
            case "WaitFreePair" -> {
                WaitFreePair<String> pair = new WaitFreePair<>("x", "y");
                yield call -> pair.swap();
            }
            case "CAS loop" -> {
                AtomicReference<Object> reference = new AtomicReference<>();
                // Written out, so that each read and each CAS counts as a step.
                yield call -> {
                    Object seen;
                    do {
                        seen = reference.get();
                    } while (!reference.compareAndSet(seen, new Object()));
                };
            }
            default -> throw new IllegalArgumentException("unknown object " + impl);
        };
    }
}

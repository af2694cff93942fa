package io.polylog.sorted;

import io.polylog.report.Timed;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ThreadLocalRandom;

/** Operations on uniformly random keys of a map that is half full, and stays so. */
public abstract class MixedLoad extends Timed {
    /** Two busy threads leave the compiler little time, and each kind of race first seen makes it start again. */
    static final int WARM_UP_SECONDS = 3;

    private ConcurrentNavigableMap<Object, Object> map;
    private Object[] keys;

    final void fill(String impl, Object[] allKeys) {
        keys = allKeys;
        map = Maps.named(impl);
        Maps.fillHalf(map, keys);
    }

    /** Performs a get, or with the given chance a put or a remove. */
    final Object operate(int percentUpdates) {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        Object key = keys[random.nextInt(keys.length)];
        int choice = random.nextInt(200);
        if (choice >= 2 * percentUpdates) {
            return map.get(key);
        }
        return choice % 2 == 0 ? map.put(key, key) : map.remove(key);
    }
}

package io.polylog.sorted;

import java.util.List;
import java.util.NavigableMap;
import java.util.random.RandomGenerator;

/** The atomic methods of a map, in a form that can be applied both to it and to a model. */
enum Operation {
    GET,
    PUT,
    PUT_IF_ABSENT,
    REMOVE,
    REMOVE_IF_EQUAL,
    REPLACE,
    REPLACE_IF_EQUAL,
    COMPUTE,
    COMPUTE_IF_ABSENT,
    COMPUTE_IF_PRESENT,
    MERGE,
    LOWER,
    FLOOR,
    CEILING,
    HIGHER,
    FIRST,
    LAST,
    POLL_FIRST,
    POLL_LAST,
    IS_EMPTY;

    static Operation any(RandomGenerator random) {
        return List.of(values()).get(random.nextInt(values().length));
    }

    Object apply(NavigableMap<Integer, Integer> map, Integer key, Integer value) {
        return switch (this) {
            case GET -> map.get(key);
            case PUT -> map.put(key, value);
            case PUT_IF_ABSENT -> map.putIfAbsent(key, value);
            case REMOVE -> map.remove(key);
            case REMOVE_IF_EQUAL -> map.remove(key, value);
            case REPLACE -> map.replace(key, value);
            case REPLACE_IF_EQUAL -> map.replace(key, key, value);
            case COMPUTE -> map.compute(key, (same, old) -> old == null ? value : null);
            case COMPUTE_IF_ABSENT -> map.computeIfAbsent(key, same -> value);
            case COMPUTE_IF_PRESENT -> map.computeIfPresent(key, (same, old) -> old % 2 == 0 ? value : null);
            case MERGE -> map.merge(key, value, Integer::sum);
            case LOWER -> map.lowerEntry(key);
            case FLOOR -> map.floorEntry(key);
            case CEILING -> map.ceilingEntry(key);
            case HIGHER -> map.higherEntry(key);
            case FIRST -> map.firstEntry();
            case LAST -> map.lastEntry();
            case POLL_FIRST -> map.pollFirstEntry();
            case POLL_LAST -> map.pollLastEntry();
            case IS_EMPTY -> map.isEmpty();
        };
    }
}

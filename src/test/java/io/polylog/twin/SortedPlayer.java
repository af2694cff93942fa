package io.polylog.twin;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What programs do to sorted keys, whether those are a set's or a map's. */
abstract class SortedPlayer extends Player {
    private static final int OPEN_ITERATORS = 3;

    private final List<OpenIterator> iterators = new ArrayList<>();

    @Override
    abstract NavigableSet<Item> items();

    @Override
    final void settle(Set<Item> removed, boolean added) {
        iterators.forEach(open -> open.stale |= removed.contains(open.lookahead));
        iterators.removeIf(open -> Difference.ADDITIONS_AFTER_A_REMOVED_LOOKAHEAD.arises(open.stale && added));
        for (Item item : removed) {
            if (!isLookahead(item)) {
                item.rank = -item.rank;
                item.freed = true;
            }
        }
    }

    /** Offers the methods of {@link NavigableSet} on what {@code target} draws. */
    final void offerSetCalls(Supplier<NavigableSet<Item>> target) {
        CollectionCalls.offer(this, target, this::anything);
        call("first", 2, () -> target.get().first());
        call("last", 2, () -> target.get().last());
        call("pollFirst", 4, () -> target.get().pollFirst());
        call("pollLast", 4, () -> target.get().pollLast());
        call("lower", 3, () -> target.get().lower(itemOrNull()));
        call("floor", 3, () -> target.get().floor(itemOrNull()));
        call("ceiling", 3, () -> target.get().ceiling(itemOrNull()));
        call("higher", 3, () -> target.get().higher(itemOrNull()));
        call("hashCode", 1, () -> target.get().hashCode());
        call("comparator", 1, () -> target.get().comparator().compare(item(), item()));
        call("characteristics", 1, () -> items().spliterator().characteristics());
        call("sorted stream", 1, () -> target.get().stream().sorted().toList());
        call("equals a set", 2, () -> {
            NavigableSet<Item> set = target.get();
            Set<Object> other = oneOf(List.of(new HashSet<>(), new TreeSet<>(Comparator.comparing(String::valueOf))));
            other.addAll(set);
            return (flag() && other.add(anything())) + " " + set.equals(other);
        });
        offerUpdatesWhileIterating(target);
        call("iterator", 4, () -> {
            NavigableSet<Item> set = target.get();
            return flag() ? open(set, set.iterator()) : open(set.descendingSet(), set.descendingIterator());
        });
        call("hasNext", 3, () -> oneOf(iterators).iterator.hasNext());
        call("next", 15, () -> oneOf(iterators).next());
        call(
                "nexts",
                4,
                () -> Stream.generate(oneOf(iterators)::next).limit(draw(80)).toList());
        action("iterator.remove", 8, () -> oneOf(iterators).remove());
        call(
                "remove ahead of an iterator",
                6,
                () -> items().remove(oneOf(iterators).near()));
        action("add ahead of an iterator", 6, () -> insert(oneOf(iterators).near()));
        call(
                "change ranks",
                6,
                () -> Stream.generate(this::changeRank).limit(draw(40)).toList());
    }

    /** Keeps an iterator open over keys, or over their values or entries. */
    final boolean open(NavigableSet<Item> keys, Iterator<?> iterator) {
        if (iterators.size() == OPEN_ITERATORS) {
            iterators.remove(0);
        }
        return iterators.add(new OpenIterator(keys, iterator));
    }

    /** Returns an action for a {@code forEach} that notes each key, and adds or removes one a little further on. */
    final Consumer<Item> meddler(NavigableSet<Item> set, List<Object> seen) {
        boolean adds = flag();
        return item -> {
            seen.add(item);
            Item next = set.higher(item);
            Item beyond = next == null ? null : set.higher(next);
            if (Difference.THE_NEXT_ENTRY_IN_FOR_EACH.arises(beyond == null) || seen.size() % 7 != 0) {
                return;
            }
            if (adds) {
                insert(item((next.rank + beyond.rank) / 2));
            } else {
                set.remove(beyond);
            }
        };
    }

    /** Returns an action for a loop that notes each key, and removes and frees some of them on the spot. */
    final Consumer<Item> reaper(NavigableSet<Item> set, List<String> seen) {
        int period = noted(1 + draw(9));
        return item -> {
            if (seen.add(item.toString()) && seen.size() % period == 0 && set.remove(item)) {
                item.freed = !isLookahead(item);
            }
        };
    }

    private void offerUpdatesWhileIterating(Supplier<NavigableSet<Item>> target) {
        call("forEach that updates", 2, () -> {
            NavigableSet<Item> set = target.get();
            List<Object> seen = new ArrayList<>();
            oneOf(List.<Consumer<Consumer<Item>>>of(set::forEach, set.stream()::forEach))
                    .accept(meddler(set, seen));
            return seen;
        });
        call("remove and free in a loop", 2, () -> {
            NavigableSet<Item> set = target.get();
            List<String> seen = new ArrayList<>();
            oneOf(List.<Consumer<Consumer<Item>>>of(set.iterator()::forEachRemaining, set::forEach))
                    .accept(reaper(set, seen));
            return seen;
        });
    }

    /** What a scheduler does: takes a job out, changes its priority, and puts it back. */
    @SuppressWarnings("ReferenceEquality")
    private String changeRank() {
        Item job = items().ceiling(item(draw(RANKS)));
        if (job == null || isLookahead(job)) {
            return "none";
        }
        items().remove(job);
        job.rank = draw(RANKS);
        insert(job);
        iterators.removeIf(open -> Difference.ADDITIONS_AFTER_A_REMOVED_LOOKAHEAD.arises(open.stale));
        iterators.forEach(open -> open.lastChanged |= open.last == job);
        return job.toString();
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isLookahead(Item item) {
        return Difference.A_LOOKAHEAD_IS_STILL_COMPARED.arises(
                iterators.stream().anyMatch(open -> open.lookahead == item));
    }

    /** An iterator, and the keys on each side of its position. */
    private final class OpenIterator {
        final NavigableSet<Item> keys;
        final Iterator<?> iterator;
        Item last;
        Item lookahead;
        boolean lastChanged;

        /** Whether the lookahead has been removed. */
        boolean stale;

        OpenIterator(NavigableSet<Item> keys, Iterator<?> iterator) {
            this.keys = keys;
            this.iterator = iterator;
            this.lookahead = keys.isEmpty() ? null : keys.first();
        }

        String next() {
            Object next = iterator.next();
            last = lookahead;
            lookahead = keys.higher(last);
            lastChanged = false;
            stale = false;
            return next instanceof Map.Entry<?, ?> entry ? entry.getKey() + "=" + entry.getValue() : next.toString();
        }

        /** Removes by key on the skip list too, so the key must be as it was. */
        void remove() {
            if (last == null || !(last.freed || lastChanged)) {
                iterator.remove();
            }
        }

        Item near() {
            return noted(item(lookahead.rank + draw(13) - 6));
        }
    }
}

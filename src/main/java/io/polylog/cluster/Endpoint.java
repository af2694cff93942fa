package io.polylog.cluster;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A member's end of the network. It serves the replica on the transport's threads, and routes replies to the rounds
 * that wait for them. It holds no lock while it sends, so a transport may deliver on the sender's thread.
 */
final class Endpoint {
    private static final System.Logger LOG = System.getLogger(Endpoint.class.getPackageName());

    /** So many dropped messages are warned of one by one. Later ones are sampled, lest a flood fill the disk. */
    private static final int DROPS_IN_FULL = 100;

    private static final int DROP_SAMPLING = 1000;

    final Roster roster;
    final Clock clock;
    final long timeoutNanos;

    private final Transport transport;
    private final Wire wire;
    private final Replica replica = new Replica();
    private final Map<Long, Round> rounds = new ConcurrentHashMap<>();
    private final AtomicLong lastRound = new AtomicLong();
    private final AtomicLong drops = new AtomicLong();
    private final AtomicBoolean closed = new AtomicBoolean();

    Endpoint(Transport transport, List<String> members, Duration timeout, Clock clock) {
        if (timeout.isNegative() || timeout.isZero()) {
            throw new IllegalArgumentException("the timeout must be positive: " + timeout);
        }
        this.roster = new Roster(members, transport.self());
        this.clock = clock;
        this.timeoutNanos = TimeUnit.NANOSECONDS.convert(timeout);
        this.transport = transport;
        this.wire = new Wire(roster.names);
    }

    String name() {
        return roster.names.get(roster.self);
    }

    /** Starts a round, with this member's own reply in it. */
    Round open(Message request) {
        Round round = new Round(lastRound.incrementAndGet(), request, roster);
        round.add(roster.self, replica.serve(request));
        rounds.put(round.id, round);
        return round;
    }

    /** Sends a round's request to every member that it still awaits. */
    void broadcast(Round round) {
        for (int member = 0; member < roster.size(); member++) {
            if (round.awaits(member)) {
                send(member, round.id, round.request);
            }
        }
    }

    void finish(Round round) {
        rounds.remove(round.id);
    }

    boolean isClosed() {
        return closed.get();
    }

    void close() {
        if (closed.compareAndSet(false, true)) {
            wakeAll();
            transport.close();
        }
    }

    void receive(byte[] bytes) {
        try {
            Envelope envelope = wire.decode(bytes);
            if (envelope.to() == roster.self && !isClosed()) {
                learn(envelope.incarnations());
                if (envelope.message().isRequest()) {
                    answer(envelope);
                } else {
                    deliver(envelope);
                }
            }
        } catch (Wire.MalformedException e) {
            logDrop("an incoming message of " + bytes.length + " bytes: " + e.getMessage());
        }
    }

    private void learn(List<Long> incarnations) {
        for (String restarted : roster.merge(incarnations)) {
            LOG.log(Level.WARNING, () -> name() + " refuses member " + restarted + ", which restarted empty");
            wakeAll();
        }
    }

    private void answer(Envelope envelope) {
        boolean refused = roster.hasRestarted(roster.self) || roster.hasRestarted(envelope.from());
        Message reply = refused ? Message.reply(Message.Type.REFUSED, List.of()) : replica.serve(envelope.message());
        send(envelope.from(), envelope.round(), reply);
    }

    private void deliver(Envelope envelope) throws Wire.MalformedException {
        Round round = rounds.get(envelope.round());
        // A refusal has done its work by now: all that it says is in its roster.
        if (round == null || envelope.message().type() == Message.Type.REFUSED) {
            return;
        }
        if (!round.fits(envelope.message())) {
            throw new Wire.MalformedException("its values do not match the request's keys");
        }
        if (round.add(envelope.from(), envelope.message())) {
            clock.unpark(round.caller);
        }
    }

    private void send(int member, long round, Message message) {
        byte[] bytes = wire.encode(new Envelope(roster.self, member, round, roster.incarnations(), message));
        try {
            transport.send(roster.names.get(member), bytes);
        } catch (RuntimeException e) {
            logDrop("a message to " + roster.names.get(member) + ": " + e);
        }
    }

    private void wakeAll() {
        rounds.values().forEach(round -> clock.unpark(round.caller));
    }

    private void logDrop(String what) {
        long count = drops.incrementAndGet();
        Level level = count <= DROPS_IN_FULL || count % DROP_SAMPLING == 0 ? Level.WARNING : Level.DEBUG;
        LOG.log(level, () -> name() + " dropped " + what + " (" + count + " dropped so far)");
    }
}

package io.polylog.cluster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** One member's copy of every register: lines 1 to 3 of Algorithm 6. It knows nothing of the objects they make up. */
final class Replica {
    private final Map<String, Bank> banks = new ConcurrentHashMap<>();

    Message serve(Message request) {
        return banks.computeIfAbsent(request.bank(), name -> new Bank()).serve(request);
    }

    private static final class Bank {
        /** The registers of the current epoch that are above zero. */
        private final Map<Integer, Version> maxValue = new HashMap<>();

        /** The highest epoch that any request has named. */
        private long epoch;

        synchronized Message serve(Message request) {
            if (request.epoch() < epoch) {
                // Never zeros: the caller would take them for registers that nobody has written.
                return Message.reply(Message.Type.GONE, List.of());
            }
            if (request.epoch() > epoch) {
                epoch = request.epoch();
                maxValue.clear();
            }
            List<Version> held = new ArrayList<>();
            for (int i = 0; i < request.keys().size(); i++) {
                Integer key = request.keys().get(i);
                Version current = maxValue.getOrDefault(key, Version.ZERO);
                if (request.type() == Message.Type.QUERY) {
                    held.add(current);
                } else if (request.values().get(i).number() > current.number()) {
                    maxValue.put(key, request.values().get(i));
                }
            }
            return Message.reply(Message.Type.RESPOND, held);
        }
    }
}

package io.polylog.cluster;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Keeps the package's warnings for a test to look at, and off the console. */
final class CapturedLog implements BeforeEachCallback, AfterEachCallback {
    final List<String> lines = new CopyOnWriteArrayList<>();

    private final Logger logger = Logger.getLogger("io.polylog.cluster");

    boolean mentions(String text) {
        return lines.stream().anyMatch(line -> line.contains(text));
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        logger.setFilter(entry -> {
            lines.add(entry.getMessage());
            return false;
        });
    }

    @Override
    public void afterEach(ExtensionContext context) {
        logger.setFilter(null);
    }
}

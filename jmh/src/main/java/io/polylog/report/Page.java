package io.polylog.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Rewrites the generated blocks of {@code benchmarks.md}, and leaves the prose between them alone. */
final class Page {
    private static final String END = "<!-- end -->";

    private final Path docs;

    Page(Path docs) {
        this.docs = docs;
    }

    /** Fills the grid's block and writes its chart. Returns false, and writes nothing, if there is no such block. */
    boolean publish(Grid grid) throws IOException {
        String id = grid.table.id();
        Path file = docs.resolve("benchmarks.md");
        String page = Files.exists(file) ? Files.readString(file) : "";
        String marker = "<!-- table: " + id + " -->\n";
        int start = page.indexOf(marker);
        int end = page.indexOf(END, start);
        if (start < 0 || end < 0) {
            return false;
        }
        String block = grid.toMarkdown();
        if (grid.table.chart() != Table.Chart.NONE) {
            String chart = "charts/" + id + ".svg";
            Files.createDirectories(docs.resolve("charts"));
            Files.writeString(docs.resolve(chart), Charts.draw(grid));
            block = "![" + grid.table.title() + "](" + chart + ")\n\n" + block;
        }
        Files.writeString(file, page.substring(0, start) + marker + "\n" + block + "\n" + page.substring(end));
        return true;
    }
}

import io.polylog.queue.WaitFreeQueue;
import io.polylog.sorted.ChromaticTreeMap;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Counts words: producers feed lines through a queue to consumers, which count them in a sorted map. Runs on Polylog's
 * queue and map, and on the JDK's. The arguments are text files or directories; by default, {@code src/main/java}.
 */
public final class Quickstart {
    private static final int PRODUCERS = 2;
    private static final int CONSUMERS = 2;
    private static final int ROUNDS = 9;

    /** A small input is fed several times, up to about this many lines, so that a run is long enough to time. */
    private static final int LINES_A_RUN = 300_000;

    /** The queue alone is fed this many times as much, for the same reason. */
    private static final int QUEUE_ONLY_FACTOR = 4;

    private static final Pattern WORD = Pattern.compile("\\p{L}[\\p{L}\\p{M}]*");

    /** UTF-32 comes first, since its little-endian mark begins with that of UTF-16. */
    private static final List<Charset> MARKED = Stream.of("UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE", "UTF-8")
            .map(Charset::forName)
            .toList();

    private Quickstart() {}

    /** One side of the comparison, and the time of each of its runs. */
    private record Side(
            String name,
            Supplier<Queue<String[]>> queue,
            Supplier<ConcurrentMap<String, Long>> map,
            List<Long> counting,
            List<Long> passing) {
        Side(String name, Supplier<Queue<String[]>> queue, Supplier<ConcurrentMap<String, Long>> map) {
            this(name, queue, map, new ArrayList<>(), new ArrayList<>());
        }
    }

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        List<String[]> lines = new ArrayList<>();
        for (String path : args.length == 0 ? new String[] {"src/main/java"} : args) {
            try {
                readAll(Path.of(path), lines);
            } catch (IOException | UncheckedIOException e) {
                System.err.println("Cannot read " + path + ": " + e);
                System.exit(1);
            }
        }
        if (lines.isEmpty()) {
            System.err.println("The input holds no text.");
            System.exit(1);
        }
        int passes = Math.max(1, LINES_A_RUN / lines.size());
        List<Side> sides = List.of(
                new Side("Polylog", WaitFreeQueue::new, ChromaticTreeMap::new),
                new Side("JDK", ConcurrentLinkedQueue::new, ConcurrentSkipListMap::new));

        Map<String, Long> counts = null;
        for (int round = 0; round < ROUNDS; round++) {
            for (Side side : sides) {
                ConcurrentMap<String, Long> map = side.map().get();
                side.counting().add(run(lines, passes, side.queue().get(), line -> countWords(line, map)));
                side.passing()
                        .add(run(lines, QUEUE_ONLY_FACTOR * passes, side.queue().get(), line -> {}));
                if (counts != null && !counts.equals(map)) {
                    throw new AssertionError("two runs counted differently");
                }
                counts = map;
            }
        }
        printCounts(lines.size(), counts, passes);
        System.out.printf(
                "%nLines a second, %d producers to %d consumers, median of %d runs:%n%-10s %16s %16s%n",
                PRODUCERS, CONSUMERS, ROUNDS, "", "counting words", "queue alone");
        for (Side side : sides) {
            double fed = 1e9 * lines.size() * passes;
            System.out.printf(
                    "%-10s %,16.0f %,16.0f%n",
                    side.name(), fed / median(side.counting()), QUEUE_ONLY_FACTOR * fed / median(side.passing()));
        }
    }

    /** Feeds the lines through the queue to the action, and returns the nanoseconds that it took. */
    private static long run(List<String[]> lines, int passes, Queue<String[]> queue, Consumer<String[]> action)
            throws InterruptedException, ExecutionException {
        CountDownLatch producing = new CountDownLatch(PRODUCERS);
        List<Callable<Object>> workers = new ArrayList<>();
        for (int i = 0; i < PRODUCERS; i++) {
            List<String[]> share = lines.subList(lines.size() * i / PRODUCERS, lines.size() * (i + 1) / PRODUCERS);
            workers.add(Executors.callable(() -> produce(share, passes, queue, producing)));
        }
        for (int i = 0; i < CONSUMERS; i++) {
            workers.add(Executors.callable(() -> consume(queue, action, producing)));
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        long start = System.nanoTime();
        List<Future<Object>> results = threads.invokeAll(workers);
        long elapsed = System.nanoTime() - start;
        threads.shutdown();
        for (Future<Object> result : results) {
            result.get();
        }
        return elapsed;
    }

    private static void produce(List<String[]> share, int passes, Queue<String[]> queue, CountDownLatch producing) {
        try {
            for (int pass = 0; pass < passes; pass++) {
                share.forEach(queue::offer);
            }
        } finally {
            producing.countDown();
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // There may be more threads than cores.
    private static void consume(Queue<String[]> queue, Consumer<String[]> action, CountDownLatch producing) {
        while (true) {
            String[] line = queue.poll();
            if (line != null) {
                action.accept(line);
            } else if (producing.getCount() == 0 && queue.isEmpty()) {
                return;
            } else {
                Thread.yield();
            }
        }
    }

    private static void countWords(String[] line, ConcurrentMap<String, Long> counts) {
        for (String word : line) {
            counts.merge(word, 1L, Long::sum);
        }
    }

    /** Done once, while reading, so that the times are those of the queue and the map. */
    private static String[] words(String line) {
        return WORD.matcher(line)
                .results()
                .map(word -> word.group().toLowerCase(Locale.ROOT))
                .toArray(String[]::new);
    }

    private static void printCounts(int lines, Map<String, Long> counts, int passes) {
        long words = counts.values().stream().mapToLong(Long::longValue).sum() / passes;
        System.out.printf("%,d lines, %,d words, %,d distinct. The most common:%n", lines, words, counts.size());
        counts.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(10)
                .forEach(entry -> System.out.printf("%,10d  %s%n", entry.getValue() / passes, entry.getKey()));
    }

    private static long median(List<Long> times) {
        return times.stream().sorted().toList().get(times.size() / 2);
    }

    private static void readAll(Path root, List<String[]> lines) throws IOException {
        try (Stream<Path> files = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                Optional<String> text = decode(file, Files.readAllBytes(file));
                if (text.isPresent()) {
                    // One spelling for an accented letter, whether the file has it as one character or as two.
                    Normalizer.normalize(text.get(), Normalizer.Form.NFC)
                            .lines()
                            .map(Quickstart::words)
                            .forEach(lines::add);
                } else {
                    System.err.println("Skipping " + file + ": not text in UTF-8 or Windows-1252, nor in UTF-16 or"
                            + " UTF-32 with a byte-order mark");
                }
            }
        }
    }

    /** Believes a byte-order mark. Without one, text that is not UTF-8 is taken to be Windows-1252, and says so. */
    private static Optional<String> decode(Path file, byte[] bytes) {
        for (Charset charset : MARKED) {
            byte[] mark = "\uFEFF".getBytes(charset);
            if (bytes.length >= mark.length && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length)) {
                return decode(ByteBuffer.wrap(bytes, mark.length, bytes.length - mark.length), charset);
            }
        }
        return decode(ByteBuffer.wrap(bytes), StandardCharsets.UTF_8).or(() -> {
            Optional<String> text = decode(ByteBuffer.wrap(bytes), Charset.forName("windows-1252"));
            text.ifPresent(unused -> System.err.println("Reading " + file + " as Windows-1252: it is not UTF-8"));
            return text;
        });
    }

    private static Optional<String> decode(ByteBuffer bytes, Charset charset) {
        try {
            return Optional.of(charset.newDecoder().decode(bytes).toString()).filter(text -> text.indexOf('\0') < 0);
        } catch (CharacterCodingException notThatEncoding) {
            return Optional.empty();
        }
    }
}

package io.polylog.library;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The code in the README, the manual and the Javadoc compiles and runs, and their links lead somewhere. */
class DocumentationTest {
    private static final Pattern MARKDOWN_CODE = Pattern.compile("(?s)```java\n(.*?)```");
    private static final Pattern JAVADOC_CODE = Pattern.compile("(?s)<pre>\\{@code\n(.*?)\\}</pre>");
    private static final Pattern LINK = Pattern.compile("\\]\\(([^)#:]*)(?:#([^)]+))?\\)");

    private static final List<String> IMPORTED = List.of(
            "io.polylog.cell",
            "io.polylog.closed",
            "io.polylog.cluster",
            "io.polylog.queue",
            "io.polylog.snapshot",
            "io.polylog.sorted",
            "io.polylog.universal",
            "java.net",
            "java.nio",
            "java.nio.file",
            "java.time",
            "java.util",
            "java.util.concurrent",
            "java.util.function");

    @Test
    void everySnippetCompilesAndRuns(@TempDir Path directory) throws Exception {
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-encoding", "UTF-8", "-cp", System.getProperty("java.class.path")));
        List<String> runnable = new ArrayList<>();
        for (Path file : Stream.concat(pages().stream(), files("src/main/java", ".java").stream())
                .toList()) {
            boolean isJava = file.toString().endsWith(".java");
            for (var match : (isJava ? JAVADOC_CODE : MARKDOWN_CODE)
                    .matcher(Files.readString(file))
                    .results()
                    .toList()) {
                String name = file.getFileName().toString().replaceAll("\\W", "_") + arguments.size();
                String code = isJava ? match.group(1).replaceAll("(?m)^ *\\* ?", "") : match.group(1);
                arguments.add(Files.writeString(directory.resolve(name + ".java"), program(name, code))
                        .toString());
                // The cluster's snippets would open sockets, and wait for other members.
                if (!file.toString().contains("cluster") && !code.contains("Cluster")) {
                    runnable.add(name);
                }
            }
        }
        assertTrue(runnable.stream().anyMatch(name -> name.startsWith("README")));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new));
        assertEquals(0, status, errors.toString(StandardCharsets.UTF_8));
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {directory.toUri().toURL()})) {
            for (String name : runnable) {
                loader.loadClass(name).getMethod("run").invoke(null);
            }
        }
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() throws IOException {
        for (Path page : pages()) {
            for (var link : LINK.matcher(Files.readString(page)).results().toList()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertTrue(Files.exists(target), page + " links to " + target);
                assertTrue(
                        link.group(2) == null || anchorsOf(target).contains(link.group(2)),
                        page + " links to " + link.group());
            }
        }
    }

    /** The formatter leaves Javadoc and strings as long as they are. */
    @Test
    void noLineOfJavaPasses120Columns() throws IOException {
        List<String> tooLong = new ArrayList<>();
        for (String directory : List.of("src", "docs/examples", "jcstress/src", "jmh/src", ".ci/consumer/src")) {
            for (Path file : files(directory, ".java")) {
                List<String> lines = Files.readAllLines(file);
                for (int index = 0; index < lines.size(); index++) {
                    if (lines.get(index).length() > 120) {
                        tooLong.add(file + ":" + (index + 1));
                    }
                }
            }
        }
        assertEquals(List.of(), tooLong);
    }

    private static String program(String name, String code) {
        StringBuilder source =
                new StringBuilder("import org.jctools.queues.MessagePassingQueue; import org.jgroups.JChannel;");
        IMPORTED.forEach(imported -> source.append("import ").append(imported).append(".*;"));
        // A cluster object's snippet takes its member, or its snapshot, as given.
        return source + "public class " + name
                + " { static ClusterMember member; static ClusterSnapshot<String> stages;"
                + " static java.io.PrintStream unheard ="
                + " new java.io.PrintStream(java.io.OutputStream.nullOutputStream());"
                + " public static void run() throws Exception {\n" + code.replace("System.out", "unheard") + "\n}}";
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-'))
                .toList();
    }

    private static List<Path> pages() throws IOException {
        return Stream.concat(Stream.of(Path.of("README.md")), files("docs", ".md").stream())
                .toList();
    }

    private static List<Path> files(String directory, String suffix) throws IOException {
        try (Stream<Path> all = Files.walk(Path.of(directory))) {
            List<Path> found = all.filter(file -> file.toString().endsWith(suffix))
                    .sorted()
                    .toList();
            assertFalse(found.isEmpty());
            return found;
        }
    }
}

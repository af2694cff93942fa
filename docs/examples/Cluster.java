import static java.nio.charset.StandardCharsets.UTF_8;

import io.polylog.cluster.ClusterMember;
import io.polylog.cluster.ClusterSnapshot;
import io.polylog.cluster.Codec;
import io.polylog.cluster.JGroupsTransport;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jgroups.JChannel;

/**
 * Three JVMs count in a shared snapshot. One is killed in mid-run, and the other two go on.
 *
 * <p>Run it with the JGroups JAR on the class path. It uses three TCP ports of 127.0.0.1 and no multicast.
 */
public final class Cluster {
    private static final List<String> NAMES = List.of("a", "b", "c");
    private static final int UPDATES_A_PHASE = 10;
    private static final int MAX_UPDATES = 100_000;
    private static final Duration LIFETIME = Duration.ofSeconds(90);
    private static final Logger JGROUPS_LOG = Logger.getLogger("org.jgroups");

    private static final String STACK = """
            <config xmlns="urn:org:jgroups">
              <TCP bind_addr="127.0.0.1" client_bind_addr="127.0.0.1" bind_port="%s" port_range="0"
                   diag.enabled="false" diag.enable_udp="false" diag.enable_tcp="false"
                   tcp_nodelay="true" non_blocking_sends="true" max_length="8M"
                   bundler.use_single_sender_thread="false"/>
              <TCPPING initial_hosts="127.0.0.1[%s],127.0.0.1[%s],127.0.0.1[%s]" port_range="0"/>
              <MERGE3 min_interval="1000" max_interval="3000"/>
              <FD_ALL3/>
              <VERIFY_SUSPECT2/>
              <pbcast.NAKACK2 use_mcast_xmit="false"/>
              <UNICAST3/>
              <pbcast.STABLE/>
              <pbcast.GMS join_timeout="500" leave_timeout="200" print_local_addr="false"/>
            </config>
            """;

    private Cluster() {}

    public static void main(String[] args) throws Exception {
        // Whatever goes wrong, no JVM outlives this.
        CompletableFuture.delayedExecutor(LIFETIME.toSeconds(), TimeUnit.SECONDS)
                .execute(() -> Runtime.getRuntime().halt(1));
        if (args.length == 0) {
            conduct();
        } else {
            runMember(args[0], List.of(args).subList(1, args.length));
        }
    }

    /** One member. It starts each phase on a line from the conductor, and stops when its input ends. */
    private static void runMember(String name, List<String> ports) throws Exception {
        JGROUPS_LOG.setLevel(Level.OFF); // It would report each failure to reach the killed member.
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        String stack = STACK.formatted(ports.get(NAMES.indexOf(name)), ports.get(0), ports.get(1), ports.get(2));
        try (JChannel channel = new JChannel(new ByteArrayInputStream(stack.getBytes(UTF_8))).name(name);
                ClusterMember member =
                        ClusterMember.join(new JGroupsTransport(channel), NAMES, Duration.ofSeconds(30))) {
            Codec<String> text = Codec.utf8();
            Codec<Integer> codec =
                    Codec.of(n -> text.encode(n.toString()), bytes -> Integer.valueOf(text.decode(bytes)));
            ClusterSnapshot<Integer> counts = member.snapshot("counts", codec, 0);
            for (String order = orders.readLine(); order != null; order = orders.readLine()) {
                if (order.equals("connect")) {
                    channel.connect("example-" + ports.get(0));
                    System.out.println("connected");
                } else {
                    count(counts, member.index(), Integer.parseInt(order));
                    System.out.println(counts.scan());
                }
            }
        }
    }

    /** Adds one to this member's count so many times, and checks each scan against the one before. */
    private static void count(ClusterSnapshot<Integer> counts, int self, int times) {
        List<Integer> before = counts.scan();
        for (int i = 0; i < times; i++) {
            counts.update(before.get(self) + 1);
            List<Integer> after = counts.scan();
            check(after.get(self) == before.get(self) + 1, "an update is missing from " + after);
            for (int other = 0; other < after.size(); other++) {
                check(after.get(other) >= before.get(other), after + " came after " + before);
            }
            before = after;
        }
    }

    private static void conduct() throws Exception {
        List<String> ports = freePorts();
        List<Process> jvms = new ArrayList<>();
        try {
            for (String name : NAMES) {
                jvms.add(launch(name, ports));
            }
            for (Process jvm : jvms) {
                tell(jvm, "connect");
                hear(jvm);
            }
            Process a = jvms.get(0);
            Process b = jvms.get(1);
            Process c = jvms.get(2);

            tell(c, UPDATES_A_PHASE);
            tell(c, MAX_UPDATES); // So it is in the middle of a call when it dies.
            countTogether(a, b);
            hear(c);
            System.out.println("three members count:   " + scan(a));

            c.destroyForcibly().waitFor();
            System.out.println("c is killed:           " + scan(a));

            countTogether(a, b);
            String view = scan(a);
            System.out.println("a and b go on:         " + view);
            check(view.startsWith("[%1$d, %1$d, ".formatted(2 * UPDATES_A_PHASE)), "updates were lost");
            check(view.equals(scan(b)), "a and b disagree");

            for (Process survivor : List.of(a, b)) {
                survivor.getOutputStream().close();
                check(survivor.waitFor() == 0, "a member failed");
            }
        } finally {
            jvms.forEach(Process::destroyForcibly);
        }
    }

    private static void countTogether(Process first, Process second) throws IOException {
        tell(first, UPDATES_A_PHASE);
        tell(second, UPDATES_A_PHASE);
        hear(first);
        hear(second);
    }

    private static String scan(Process jvm) throws IOException {
        tell(jvm, 0);
        return hear(jvm);
    }

    private static void tell(Process jvm, Object order) throws IOException {
        jvm.outputWriter(UTF_8).append(order + "\n").flush();
    }

    private static String hear(Process jvm) throws IOException {
        String line = jvm.inputReader(UTF_8).readLine();
        check(line != null, "a member stopped early");
        return line;
    }

    private static Process launch(String name, List<String> ports) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.net.preferIPv4Stack=true",
                "-Djgroups.use.jdk_logger=true",
                "-cp",
                System.getProperty("java.class.path"),
                System.getProperty("jdk.launcher.sourcefile", Cluster.class.getName()),
                name));
        command.addAll(ports);
        return new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    private static List<String> freePorts() throws IOException {
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        List<ServerSocket> sockets = new ArrayList<>();
        while (sockets.size() < NAMES.size()) {
            sockets.add(new ServerSocket(0, 1, loopback));
        }
        List<String> ports = new ArrayList<>();
        for (ServerSocket socket : sockets) {
            ports.add(Integer.toString(socket.getLocalPort()));
            socket.close();
        }
        return ports;
    }

    private static void check(boolean condition, String failure) {
        if (!condition) {
            throw new AssertionError(failure);
        }
    }
}

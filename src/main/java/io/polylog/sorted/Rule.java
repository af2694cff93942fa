package io.polylog.sorted;

import java.util.ArrayList;
import java.util.List;

/**
 * The rebalancing rules. They are data rather than code so that the JIT has one short loop to compile, and not
 * eleven ways to build a tree.
 */
enum Rule {
    /*
     * x:w(P Q) is the node x with weight w, its near child P and its far child Q. Near is the side of the violation v,
     * so each rule is its own mirror image too. Lower-case nodes are replaced by copies with the same key; capitals are
     * subtrees that move as they are. On the left 1+ is any weight from 1 up. On the right a node keeps its weight, or
     * gets a number, that of x, or one more (+) or less (-) than it had.
     *
     * Unlike the paper's, BLK and RB1 copy the lower red node too, which makes two cases of BLK. A removed node keeps
     * its children. If a removed red node could keep a live red one, that could later do the same at the same height,
     * and so on for ever: one stalled search would pin all history. Other chains of removed nodes lose height and end,
     * unless both children of a turn red before either is repaired, round after round.
     */
    BLK_NEAR("x:1+(a:0(v:0 B) b:0)", "x:-(a:1(v B) b:1)"),
    BLK_FAR("x:1+(a:0(A v:0) b:0)", "x:-(a:1(A v) b:1)"),
    RB1("x:1+(a:0(v:0 B) C:1+)", "a:x(v x:0(B C))"),
    RB2("x:1+(a:0(A v:0(B C)) D:1+)", "v:x(a(A B) x:0(C D))"),
    W7("x(v:2+ s:2+)", "x:+(v:- s:-)"),
    W5("x(v:2+ s:1(A r:0))", "s:x(x:1(v:- A) r:1)"),
    W6("x(v:2+ s:1(r:0(A B) C))", "r:x(x:1(v:- A) s(B C))"),
    PUSH("x(v:2+ s:1(A:1+ B:1+))", "x:+(v:- s:0(A B))"),
    W1("x:1+(v:2+ s:0(t:2+ D))", "s:x(x:1(v:- t:-) D)"),
    W4("x:1+(v:2+ s:0(t:1(A r:0) D))", "t:x(x:1(v:- A) s(r:1 D))"),
    W3("x:1+(v:2+ s:0(t:1(r:0(A B) C) D))", "s:x(r(x:1(v:- A) t(B C)) D)"),
    W2("x:1+(v:2+ s:0(t:1(A:1+ B:1+) D))", "s:x(x:1(v:- t:0(A B)) D)");

    // In order of preference.
    static final Rule[] FOR_RED = {BLK_NEAR, RB1, BLK_FAR, RB2};
    static final Rule[] FOR_OVERWEIGHT = {PUSH, W5, W6, W7, W1, W4, W3, W2};

    /** The most nodes in a rule. */
    static final int MOST_NODES = 9;

    /** Both list parents before children. A node's slot is its index in the first. */
    @SuppressWarnings("ImmutableEnumChecker")
    final Term[] before;

    @SuppressWarnings("ImmutableEnumChecker")
    final Term[] after;

    Rule(String before, String after) {
        List<Character> names = new ArrayList<>();
        this.before = new Parser(before, names).terms();
        this.after = new Parser(after, names).terms();
    }

    /** One node in a rule. {@code near} and {@code far} are the slots of its children, or -1 if they are not shown. */
    record Term(char name, int slot, char weight, int least, int most, int near, int far) {
        boolean isCopied() {
            return name >= 'a';
        }

        boolean admits(Node node) {
            return node.weight >= least && node.weight <= most;
        }

        int newWeight(Node old, Node x) {
            return switch (weight) {
                case ' ' -> old.weight;
                case '+' -> old.weight + 1;
                case '-' -> old.weight - 1;
                case 'x' -> x.weight;
                default -> least;
            };
        }
    }

    private static final class Parser {
        private final String text;
        private final List<Character> names;
        private final List<Term> terms = new ArrayList<>();
        private int position;

        Parser(String text, List<Character> names) {
            this.text = text;
            this.names = names;
        }

        Term[] terms() {
            parseTerm();
            return terms.toArray(new Term[0]);
        }

        /** Returns the term's slot. */
        private int parseTerm() {
            char name = text.charAt(position++);
            if (!names.contains(name)) {
                names.add(name);
            }
            int index = terms.size();
            char weight = skip(':') ? text.charAt(position++) : ' ';
            int least = weight == ' ' ? 0 : weight - '0';
            int most = skip('+') || weight == ' ' ? Integer.MAX_VALUE : least;
            int near = skip('(') ? parseTerm() : -1;
            int far = near >= 0 && skip(' ') ? parseTerm() : -1;
            position += near >= 0 ? ")".length() : 0;
            terms.add(index, new Term(name, names.indexOf(name), weight, least, most, near, far));
            return names.indexOf(name);
        }

        private boolean skip(char expected) {
            boolean found = position < text.length() && text.charAt(position) == expected;
            position += found ? 1 : 0;
            return found;
        }
    }
}

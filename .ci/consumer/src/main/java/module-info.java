/** Uses Polylog from outside. */
module consumer {
    requires io.polylog;
}

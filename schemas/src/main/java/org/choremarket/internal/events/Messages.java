package org.choremarket.internal.events;

@Doc("Counts of simulated messages, in both directions. Round 0 is reliable and is not counted.")
public record Messages(
    @Doc("Messages sent, each retry included.") long sent,
    @Doc("Those that never arrived.") long lost,
    @Doc("Those that arrived after their deadline.") long late,
    @Doc("Those that arrived twice.") long duplicated) {}

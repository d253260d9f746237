package org.choremarket.internal.network;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.choremarket.internal.events.Fault;
import org.choremarket.internal.events.Fault.Direction;

/** A fault, with its place in the list and a quick test of which links it covers. */
record Coverage(Fault fault, int index, BitSet managers, BitSet agents) {
  static Coverage of(Fault fault, int index) {
    return new Coverage(fault, index, bits(fault.managers()), bits(fault.agents()));
  }

  boolean covers(Link link) {
    return (fault.direction() == Direction.BOTH || fault.direction() == link.direction())
        && (managers.isEmpty() || managers.get(link.manager()))
        && (agents.isEmpty() || agents.get(link.agent()));
  }

  /** The first link that it covers. */
  Link firstLink() {
    return new Link(
        fault.direction() == Direction.BIDS ? Direction.BIDS : Direction.PRICES,
        Math.max(0, managers.nextSetBit(0)),
        Math.max(0, agents.nextSetBit(0)));
  }

  private static BitSet bits(int[] numbers) {
    BitSet bits = new BitSet();
    IntStream.of(numbers).forEach(bits::set);
    return bits;
  }
}

package org.choremarket.internal.protocol;

import java.util.Collection;
import java.util.Set;
import java.util.stream.IntStream;

/** The agents or managers that one instance hosts: those whose number, modulo, is in its slots. */
public record Share(Set<Integer> slots, int modulus) {
  public static final Share ALL = new Share(Set.of(0), 1);
  public static final Share NONE = new Share(Set.of(), 1);

  /** Just these numbers. */
  public static Share only(Collection<Integer> numbers) {
    return new Share(Set.copyOf(numbers), Integer.MAX_VALUE);
  }

  /** Its numbers among the first {@code count}. */
  public IntStream of(int count) {
    return IntStream.range(0, count).filter(number -> slots.contains(number % modulus));
  }
}

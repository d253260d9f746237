package org.choremarket.internal.network;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The receiving end of a link. Kafka brings it every message, and it applies each one's fate. */
public final class Mailbox<T> {
  private final Network network;
  private final Link link;

  /** In order of sending and of arrival: a message that would be overtaken is of no use. */
  private final Deque<InFlight<T>> inFlight = new ArrayDeque<>(0);

  private @Nullable T newest;

  private record InFlight<T>(long arrivalRound, T message) {}

  public Mailbox(Network network, Link link) {
    this.network = network;
    this.link = link;
  }

  /** Takes each round's message in turn, and gives the newest that has arrived by its deadline. */
  public T receive(int round, T message) {
    int lag = network.lag(link, round);
    if (lag == 0) {
      inFlight.clear();
      newest = message;
    } else if (lag != Network.NEVER) {
      long arrival = (long) round + lag;
      while (!inFlight.isEmpty() && inFlight.getLast().arrivalRound >= arrival) {
        inFlight.removeLast();
      }
      inFlight.addLast(new InFlight<>(arrival, message));
    }
    if (!inFlight.isEmpty() && inFlight.getFirst().arrivalRound <= round) {
      newest = inFlight.removeFirst().message;
    }
    return requireNonNull(newest, "round 0 is delivered reliably");
  }
}

package org.choremarket.internal.log;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import org.choremarket.internal.events.AgentJoined;
import org.choremarket.internal.events.Bid;
import org.choremarket.internal.events.ChoresListed;
import org.choremarket.internal.events.Event;
import org.choremarket.internal.events.ExcessSupply;
import org.choremarket.internal.events.Prices;
import org.choremarket.internal.events.RoundJudged;
import org.choremarket.internal.events.RunEnded;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.math.Quote;
import org.choremarket.internal.math.Vectors;
import org.choremarket.internal.protocol.EventSource;
import org.choremarket.internal.protocol.Shapes;
import org.jspecify.annotations.Nullable;

/**
 * The whole rounds of a log that may be damaged. If its own end is lost, it ends as interrupted.
 */
public final class Salvage implements EventSource {
  private final EventSource source;
  private final Queue<Event> ready = new ArrayDeque<>();
  private @Nullable RunStarted start;
  private int rounds;
  private boolean over;
  private @Nullable String damage;

  public Salvage(EventSource source) {
    this.source = source;
  }

  /** Where the log stopped being whole, once that has been reached. */
  public Optional<String> damage() {
    return Optional.ofNullable(damage);
  }

  @Override
  public @Nullable Event next() {
    if (ready.isEmpty() && !over) {
      try {
        ready.addAll(start == null ? readOpening() : readRound(start));
      } catch (Damage e) {
        damage = e.getMessage();
        over = true;
        return start == null ? null : RunEnded.interrupted(start.run(), rounds - 1);
      }
    }
    return ready.poll();
  }

  @Override
  public void close() {
    source.close();
  }

  private List<Event> readOpening() {
    if (!(source.next() instanceof RunStarted first) || !Shapes.isSound(first)) {
      throw new Damage("the log does not begin with the start of a run");
    }
    start = first;
    List<Event> events =
        new ArrayList<>(List.of(first, expect(source.next(), ChoresListed.class, "submitter")));
    for (int agent = 0; agent < first.agents(); agent++) {
      events.add(expect(source.next(), AgentJoined.class, "agent-" + agent));
    }
    return events;
  }

  private List<Event> readRound(RunStarted run) {
    Event event = source.next();
    if (event instanceof RunEnded end && end.round() == rounds - 1) {
      over = true;
      if (source.next() != null) {
        throw new Damage("the log goes on after the end of the run");
      }
      return List.of(end);
    }
    List<Event> events = new ArrayList<>();
    for (int manager = 0; manager < run.settings().managers(); manager++, event = source.next()) {
      Prices posted = (Prices) expect(event, Prices.class, "manager-" + manager);
      if (Quote.firstUnusable(posted.prices()) >= 0
          || !Double.isFinite(Vectors.sum(posted.steps()))) {
        throw new Damage(
            "the log is damaged in round "
                + rounds
                + ", where "
                + posted.sender()
                + " has an impossible price");
      }
      events.add(posted);
    }
    for (; event instanceof Bid bid; event = source.next()) {
      events.add(expect(bid, Bid.class, bid.sender()));
    }
    for (int manager = 0; manager < run.settings().managers(); manager++, event = source.next()) {
      events.add(expect(event, ExcessSupply.class, "tally-" + manager));
    }
    events.add(expect(event, RoundJudged.class, "monitor"));
    rounds++;
    return events;
  }

  private Event expect(@Nullable Event event, Class<? extends Event> type, String sender) {
    if (event == null
        || !event.name().equals(Event.name(type, rounds, sender))
        || !Shapes.fits(event, requireNonNull(start))) {
      throw new Damage(
          "the log "
              + (event == null ? "is cut off" : "is damaged")
              + " in round "
              + rounds
              + ", where the "
              + type.getSimpleName()
              + " of "
              + sender
              + " should be");
    }
    return event;
  }
}

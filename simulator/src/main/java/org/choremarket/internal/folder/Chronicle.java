package org.choremarket.internal.folder;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.choremarket.internal.events.AgentJoined;
import org.choremarket.internal.events.ChoresListed;
import org.choremarket.internal.events.Event;
import org.choremarket.internal.events.ExcessSupply;
import org.choremarket.internal.events.Prices;
import org.choremarket.internal.events.RoundJudged;
import org.choremarket.internal.events.RunEnded;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.protocol.MarketEvents;
import org.choremarket.internal.protocol.Terms;
import org.choremarket.internal.text.BadInput;
import org.choremarket.market.Market;
import org.jspecify.annotations.Nullable;

/** Folds a well-ordered log into its outcome. It remembers only the latest round. */
public final class Chronicle implements Consumer<Event> {
  private final Consumer<Round> eachRound;
  private final List<AgentJoined> agents = new ArrayList<>();
  private final List<Prices> prices = new ArrayList<>();
  private final List<ExcessSupply> excessSupply = new ArrayList<>();
  private @Nullable RunStarted start;
  private @Nullable ChoresListed chores;
  private @Nullable Round last;
  private @Nullable RunEnded end;
  private double startPotential;

  public Chronicle(Consumer<Round> eachRound) {
    this.eachRound = eachRound;
  }

  @Override
  public void accept(Event event) {
    if (event instanceof Prices posted) {
      prices.add(posted);
    } else if (event instanceof ExcessSupply excess) {
      excessSupply.add(excess);
    } else if (event instanceof RoundJudged verdict) {
      close(verdict);
    } else if (event instanceof AgentJoined agent) {
      agents.add(agent);
    } else if (event instanceof ChoresListed listed) {
      chores = listed;
    } else if (event instanceof RunStarted started) {
      start = started;
    } else if (event instanceof RunEnded ended) {
      end = ended;
    }
  }

  /** Empty unless the run has ended, after at least one whole round. */
  public Optional<Outcome> outcome() {
    try {
      return chores == null || last == null
          ? Optional.empty()
          : outcome(MarketEvents.market(chores, agents));
    } catch (IllegalArgumentException e) {
      throw new BadInput("the log describes no possible market: " + e.getMessage(), e);
    }
  }

  /** The same, for a market that the log does not hold. */
  public Optional<Outcome> outcome(Market market) {
    return start == null || last == null || end == null
        ? Optional.empty()
        : Optional.of(new Outcome(start, market, last, end, startPotential));
  }

  private void close(RoundJudged verdict) {
    Terms terms = new Terms(requireNonNull(start));
    last =
        new Round(
            verdict,
            terms.join(prices, Prices::prices),
            terms.join(excessSupply, ExcessSupply::values),
            terms.join(prices, Prices::steps));
    if (verdict.round() == 0) {
      startPotential = verdict.potential();
    }
    prices.clear();
    excessSupply.clear();
    eachRound.accept(last);
  }
}

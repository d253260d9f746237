package org.choremarket.internal.engine;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.choremarket.internal.agent.Agents;
import org.choremarket.internal.events.Bid;
import org.choremarket.internal.events.Event;
import org.choremarket.internal.events.ExcessSupply;
import org.choremarket.internal.events.Prices;
import org.choremarket.internal.events.RoundJudged;
import org.choremarket.internal.events.RunEnded;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.events.Settings;
import org.choremarket.internal.manager.Manager;
import org.choremarket.internal.manager.Managers;
import org.choremarket.internal.manager.Tally;
import org.choremarket.internal.monitor.Judge;
import org.choremarket.internal.network.Network;
import org.choremarket.internal.protocol.MarketEvents;
import org.choremarket.internal.protocol.Share;
import org.choremarket.internal.protocol.Terms;
import org.choremarket.market.Market;
import org.choremarket.market.PriceRule;
import org.jspecify.annotations.Nullable;

/** Drives the handlers of one run in a loop, a round at a time. */
public final class MemoryEngine {
  private final RunStarted start;
  private final Terms terms;
  private final Judge judge;
  private final List<Manager> managers = new ArrayList<>();
  private final List<Tally> tallies = new ArrayList<>();
  private final @Nullable Agents agents;
  private final @Nullable Exchange exchange;
  private final boolean logsBids;
  private final List<Prices> posted = new ArrayList<>();
  private final List<Bid> bids = new ArrayList<>();
  private final List<ExcessSupply> observed = new ArrayList<>();

  /** The engine of {@code solve}. */
  public MemoryEngine(RunStarted start, Market market) {
    this(start, market, Managers.rules(start), false);
  }

  /**
   * An engine with any price rule.
   *
   * @param logsBids whether to play and give every bid, as Kafka would. Otherwise, where no message
   *     is ever late, the judge's one pass over the market stands in for agents and tallies; and on
   *     a small market with faults, an {@link Exchange} does.
   */
  public MemoryEngine(
      RunStarted start, Market market, Supplier<PriceRule> rules, boolean logsBids) {
    this.start = start;
    this.logsBids = logsBids;
    terms = new Terms(start);
    judge = new Judge(start, market);
    boolean punctual = new Network(start.settings()).isPunctual();
    boolean bidding =
        logsBids || (!punctual && (long) start.agents() * start.chores() > Exchange.MOST_CELLS);
    exchange = bidding || punctual ? null : new Exchange(start, market);
    agents = bidding ? new Agents(start, Share.ALL, this::deliver) : null;
    if (agents != null) {
      MarketEvents.describe(start.run(), market).forEach(agents::handle);
    }
    for (int index = 0; index < start.settings().managers(); index++) {
      managers.add(new Manager(start, index, rules, posted::add));
      if (bidding) {
        tallies.add(new Tally(start, index, observed::add));
      }
    }
    managers.forEach(Manager::start);
  }

  /** An engine for a run that leaves no log, and so needs no id, title or date. */
  public static MemoryEngine of(Market market, Settings settings) {
    return new MemoryEngine(unnamed(market, settings), market);
  }

  public static RunStarted unnamed(Market market, Settings settings) {
    return MarketEvents.start("unnamed", "", Instant.EPOCH, market, settings);
  }

  /**
   * Plays the next round, and gives its events in the log's order. The last may be the run's end.
   */
  public List<Event> playRound() {
    double[] prices = terms.join(posted, Prices::prices);
    RunEnded refusal = judge.onPrices(prices);
    if (refusal != null) {
      return List.of(refusal);
    }
    observe(prices);
    List<Event> events = new ArrayList<>(posted);
    bids.sort(Comparator.comparingInt(Bid::manager));
    events.addAll(bids);
    events.addAll(observed);
    List<Event> rulings = judge.onExcessSupply(terms.join(observed, ExcessSupply::values));
    events.addAll(rulings);
    posted.clear();
    bids.clear();
    if (!(rulings.get(rulings.size() - 1) instanceof RunEnded)) {
      if (agents != null) {
        agents.handle(rulings.get(0));
      }
      signalManagers();
    }
    observed.clear();
    return events;
  }

  /** Plays to the end. Once {@code goOn} refuses a verdict, the run ends as interrupted. */
  public RunEnded play(Predicate<RoundJudged> goOn) {
    while (true) {
      for (Event event : playRound()) {
        if (event instanceof RunEnded end) {
          return end;
        } else if (event instanceof RoundJudged verdict && !goOn.test(verdict)) {
          return RunEnded.interrupted(start.run(), verdict.round());
        }
      }
    }
  }

  private void observe(double[] prices) {
    if (agents == null) {
      double[] excessSupply =
          exchange == null
              ? judge.trueExcessSupply()
              : exchange.excessSupply(judge.round(), prices, judge.traffic());
      for (int index = 0; index < managers.size(); index++) {
        observed.add(
            new ExcessSupply(start.run(), judge.round(), index, terms.part(excessSupply, index)));
      }
    } else {
      posted.forEach(part -> tallies.get(part.manager()).handle(part));
      posted.forEach(agents::handle);
    }
  }

  private void deliver(Bid bid) {
    tallies.get(bid.manager()).handle(bid);
    if (logsBids) {
      bids.add(bid);
    }
  }

  private void signalManagers() {
    for (int index = 0; index < managers.size(); index++) {
      if (start.settings().dynamics() == Settings.Dynamics.RELATIVE) {
        observed.forEach(managers.get(index)::handle);
      } else {
        managers.get(index).handle(observed.get(index));
      }
    }
  }
}

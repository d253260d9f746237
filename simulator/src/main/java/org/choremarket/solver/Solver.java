package org.choremarket.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.choremarket.internal.engine.MemoryEngine;
import org.choremarket.internal.events.Conditions;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.events.Settings;
import org.choremarket.internal.events.Settings.Dynamics;
import org.choremarket.internal.events.Settings.Earnings;
import org.choremarket.internal.events.Step;
import org.choremarket.internal.folder.Chronicle;
import org.choremarket.internal.manager.Managers;
import org.choremarket.internal.math.Quote;
import org.choremarket.internal.math.Units;
import org.choremarket.market.Market;
import org.choremarket.market.PriceRule;
import org.jspecify.annotations.Nullable;

/**
 * Runs multiplicative tâtonnement in memory, on the handlers that the command line uses. A solver
 * is immutable; it starts with the defaults of {@code choremarket solve}.
 */
public final class Solver {
  private final double epsilon;
  private final int maxRounds;
  private final Earnings earnings;
  private final double[] startPrices;
  private final @Nullable Supplier<PriceRule> rules;

  public Solver() {
    this(1e-3, 10_000, Earnings.INDEXED, new double[0], null);
  }

  private Solver(
      double epsilon,
      int maxRounds,
      Earnings earnings,
      double[] startPrices,
      @Nullable Supplier<PriceRule> rules) {
    if (!(epsilon > 0 && epsilon < 1) || maxRounds < 0) {
      throw new IllegalArgumentException(
          "epsilon must be between 0 and 1, and maxRounds at least 0");
    }
    this.epsilon = epsilon;
    this.maxRounds = maxRounds;
    this.earnings = earnings;
    this.startPrices = startPrices;
    this.rules = rules;
  }

  /** Stops at the first round that is an ε-equilibrium, by the paper's Definition 2. */
  public Solver withEpsilon(double newEpsilon) {
    return new Solver(newEpsilon, maxRounds, earnings, startPrices, rules);
  }

  /** Gives up after this many price updates. */
  public Solver withMaxRounds(int newMaxRounds) {
    return new Solver(epsilon, newMaxRounds, earnings, startPrices, rules);
  }

  /** Makes agents earn exactly their budgets, as in the paper. This needs a rule of your own. */
  public Solver withFixedEarnings() {
    return new Solver(epsilon, maxRounds, Earnings.FIXED, startPrices, rules);
  }

  /** Starts from prices in proportion to these, one for each chore. */
  public Solver withStartPrices(double... prices) {
    return new Solver(epsilon, maxRounds, earnings, prices.clone(), rules);
  }

  /** Replaces the automatic step. The supplier is asked once for each chore, in order. */
  public Solver withPriceRule(Supplier<PriceRule> newRules) {
    return new Solver(epsilon, maxRounds, earnings, startPrices, newRules);
  }

  public Solution solve(Market market) {
    if (rules == null && earnings == Earnings.FIXED) {
      throw new IllegalStateException(
          "the automatic step needs indexed earnings; add withPriceRule");
    }
    RunStarted start = MemoryEngine.unnamed(market, settings(market));
    MemoryEngine engine =
        new MemoryEngine(start, market, rules == null ? Managers.rules(start) : rules, false);
    List<Double> epsilons = new ArrayList<>();
    Chronicle chronicle = new Chronicle(round -> epsilons.add(round.verdict().epsilon()));
    chronicle.accept(start);
    while (chronicle.outcome(market).isEmpty()) {
      engine.playRound().forEach(chronicle);
    }
    return new Solution(chronicle.outcome(market).orElseThrow(), epsilons);
  }

  private Settings settings(Market market) {
    double[] scaled = startPrices;
    if (startPrices.length > 0) {
      scaled =
          startPrices.length == market.chores().size()
              ? Units.of(market).onSimplex(startPrices)
              : new double[1];
      if (Quote.firstUnusable(scaled) >= 0 || startPrices[0] < 0) {
        throw new IllegalArgumentException(
            "there must be one positive starting price for each chore");
      }
    }
    Step step = rules == null ? Step.of(Step.Rule.AUTO) : Step.constant(0);
    return new Settings(
        epsilon,
        maxRounds,
        1,
        Dynamics.MULTIPLICATIVE,
        earnings,
        step,
        scaled,
        0,
        Conditions.CLEAN);
  }
}

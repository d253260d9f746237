package org.choremarket.examples;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.choremarket.market.Agent;
import org.choremarket.market.Ces;
import org.choremarket.market.Chore;
import org.choremarket.market.Disutility;
import org.choremarket.market.Market;
import org.choremarket.market.PriceRule;
import org.choremarket.solver.Solution;
import org.choremarket.solver.Solver;

/** Builds a market, solves it, then plugs in a disutility and a price rule of its own. */
public final class PlugIn {
  private PlugIn() {}

  /**
   * Someone who minds the chores one by one, but also the total hours: the root of Σ (costⱼ·xⱼ)² +
   * (Σ xⱼ)². It is convex and 1-homogeneous, and it is not CES.
   */
  record AlsoMindsHours(double[] costs) implements Disutility {
    @Override
    public double of(double[] work) {
      return Math.hypot(new Ces(costs, 2).of(work), Arrays.stream(work).sum());
    }

    /** It takes the chores that pay more than a threshold, which in turn is its total hours. */
    @Override
    public double[] bestBundle(double[] prices) {
      double[] work = new double[costs.length];
      double low = 0;
      double high = Arrays.stream(prices).max().orElseThrow();
      for (int halving = 0; halving < 60; halving++) {
        double threshold = (low + high) / 2;
        Arrays.setAll(work, j -> Math.max(0, prices[j] - threshold) / (costs[j] * costs[j]));
        if (Arrays.stream(work).sum() > threshold) {
          low = threshold;
        } else {
          high = threshold;
        }
      }
      double earned = IntStream.range(0, work.length).mapToDouble(j -> prices[j] * work[j]).sum();
      return Arrays.stream(work).map(amount -> amount / earned).toArray();
    }

    /** It switches chores more readily than CES at ρ = 2, whose σ is 2. */
    @Override
    public double sigma() {
      return 4;
    }
  }

  /** Halves its step each time that its chore swings between undone and overdone. */
  static final class HalveOnSwing implements PriceRule {
    private double step = 0.5;
    private double last;

    @Override
    public double step(int round, double excessSupply) {
      step /= excessSupply * last < 0 && step > 0.1 ? 2 : 1;
      last = excessSupply;
      return step / Math.max(1, Math.abs(excessSupply));
    }
  }

  static Market market() {
    return new Market(
        List.of(
            new Agent("Mira", 1, new Ces(new double[] {2, 5, 3}, 2)),
            new Agent("Tomás", 2, new AlsoMindsHours(new double[] {4, 1, 2.5}))),
        List.of(new Chore("Dishes", 7), new Chore("Laundry", 2), new Chore("Vacuuming", 1)));
  }

  public static void main(String[] args) {
    Solver solver = new Solver().withEpsilon(1e-6);
    print("automatic step", solver.solve(market()));
    print("our own rule", solver.withPriceRule(HalveOnSwing::new).solve(market()));
  }

  private static void print(String title, Solution solution) {
    System.out.printf(
        "%s: %s after %d rounds%n  prices %s%n  Mira does %s%n",
        title,
        solution.converged() ? "converged" : "gave up",
        solution.rounds(),
        Arrays.toString(solution.prices()),
        Arrays.toString(solution.work(0)));
  }
}

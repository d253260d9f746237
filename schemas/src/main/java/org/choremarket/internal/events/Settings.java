package org.choremarket.internal.events;

@Doc("With the market, everything that decides a run.")
public record Settings(
    @Doc("The run ends at the first round whose true epsilon is at most this.") double epsilon,
    @Doc("The most price updates to make.") int maxRounds,
    @Doc("How many managers share the chores, in consecutive ranges.") int managers,
    @Doc("How a price follows excess supply.") Dynamics dynamics,
    @Doc("What an agent must earn.") Earnings earnings,
    @Doc("How the step is chosen.") Step step,
    @Doc("Round 0's scaled prices, which add up to 1; empty for equal prices.")
        double[] startPrices,
    @Doc("The seed of every random draw.") long seed,
    @Doc("The simulated network between managers and agents.") Conditions network) {

  @Doc("p(1 + eta y); p + eta (y - mean y); or p + eta y.")
  public enum Dynamics {
    MULTIPLICATIVE,
    RELATIVE,
    NAIVE
  }

  @Doc("Its budget times the sum of the prices that it sees; or its budget, as in the paper.")
  public enum Earnings {
    INDEXED,
    FIXED
  }

  public Settings with(Step newStep) {
    return new Settings(
        epsilon, maxRounds, managers, dynamics, earnings, newStep, startPrices, seed, network);
  }
}

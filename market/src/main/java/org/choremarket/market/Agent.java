package org.choremarket.market;

/** Someone who must earn {@code budget} by doing chores. */
public record Agent(String name, double budget, Disutility disutility) {
  public Agent {
    Market.requirePositive("the budget of " + name, budget);
  }
}

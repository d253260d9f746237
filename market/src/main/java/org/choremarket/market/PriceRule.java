package org.choremarket.market;

/**
 * Chooses the step η in one chore's price update, p·(1 + η·y). Each chore has a rule of its own,
 * which is asked once per round, in order, and so may remember what it has seen.
 */
@FunctionalInterface
public interface PriceRule {
  /**
   * The step for this round.
   *
   * @param excessSupply y, the share of the chore that is left undone; negative if it is overdone
   */
  double step(int round, double excessSupply);
}

package org.choremarket.internal.math;

/**
 * The fixed schedule on which linear agents act as CES agents with a growing σ. Their true demand
 * jumps from chore to chore, which no price alone could clear.
 */
public final class Smoothing {
  private static final double LOG_GROWTH = StrictMath.log(1.01);

  private Smoothing() {}

  /** min(2·1.01^round, max(2, ln(m)/ε)). */
  public static double sigma(int round, int chores, double epsilon) {
    return Math.min(
        2 * StrictMath.exp(LOG_GROWTH * round), Math.max(2, StrictMath.log(chores) / epsilon));
  }
}

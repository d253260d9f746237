package org.choremarket.internal.math;

/**
 * The fixed schedule on which linear agents act as CES agents with a growing σ. Their true demand
 * jumps from chore to chore, which no price alone could clear.
 */
public record Smoothing(int chores, double epsilon) {
  /** The σ that a disutility acts with in this round: its own, unless that is infinite. */
  public double sigma(double own, int round) {
    if (Double.isFinite(own)) {
      return own;
    }
    double enough = Math.max(2, StrictMath.log(chores) / epsilon);
    return Math.min(2 * StrictMath.pow(1.01, round), enough);
  }
}

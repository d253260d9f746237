package org.choremarket.internal.math;

import java.util.Arrays;

/** CES demand from d^−σ, which is computed once, so that a round needs only products and sums. */
final class PowerDemand implements Demand {
  /** The largest σ·ln(max d / min d) at which no term that matters can underflow. */
  static final double WIDEST_LOG_RANGE = 300;

  private final double budget;
  private final double[] appeal;
  private final double sigma;
  private final double logTotalCost;

  /** Takes over {@code costs}, which are relative to the least. */
  PowerDemand(double budget, double[] costs, double sigma, double logTotalCost) {
    this.budget = budget;
    this.sigma = sigma;
    this.logTotalCost = logTotalCost;
    Power power = new Power(sigma);
    appeal = costs;
    Arrays.setAll(appeal, j -> power.of(1 / costs[j]));
  }

  @Override
  public Appraisal respond(Quote quote, double[] bundle) {
    Quote.Powers powers = quote.powers(sigma);
    double reach = Vectors.dot(appeal, powers.weight());
    double effort = effort(quote, reach);
    double[] slope = powers.slope();
    for (int j = 0; j < bundle.length; j++) {
      bundle[j] = effort * appeal[j] * slope[j];
    }
    return new Appraisal(potential(quote, reach), 0);
  }

  @Override
  public double sigma(Quote quote) {
    return sigma;
  }

  /**
   * Adds the bundles of four agents with one σ to {@code total}, with the bits that {@link
   * #respond} would give. Four sums at once keep the processor busy, and the rows are still in its
   * cache when they are read again.
   *
   * @return {@code potential} plus their terms
   */
  static double addFour(PowerDemand[] four, Quote quote, double[] total, double potential) {
    Quote.Powers powers = quote.powers(four[0].sigma);
    double[] reach =
        dots(four[0].appeal, four[1].appeal, four[2].appeal, four[3].appeal, powers.weight());
    double sum = potential;
    for (int i = 0; i < four.length; i++) {
      addBundle(total, four[i].effort(quote, reach[i]), four[i].appeal, powers.slope());
      sum += four[i].potential(quote, reach[i]);
    }
    return sum;
  }

  private static double[] dots(double[] a, double[] b, double[] c, double[] d, double[] weight) {
    double sumA = 0;
    double sumB = 0;
    double sumC = 0;
    double sumD = 0;
    for (int j = 0; j < weight.length; j++) {
      sumA += a[j] * weight[j];
      sumB += b[j] * weight[j];
      sumC += c[j] * weight[j];
      sumD += d[j] * weight[j];
    }
    return new double[] {sumA, sumB, sumC, sumD};
  }

  private static void addBundle(double[] total, double effort, double[] appeal, double[] slope) {
    for (int j = 0; j < total.length; j++) {
      total[j] += effort * appeal[j] * slope[j];
    }
  }

  private double effort(Quote quote, double reach) {
    return budget * (quote.level() / quote.largest()) / reach;
  }

  private double potential(Quote quote, double reach) {
    return budget * (StrictMath.log(reach) / sigma + quote.logLargest() + logTotalCost);
  }
}

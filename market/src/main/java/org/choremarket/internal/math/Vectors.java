package org.choremarket.internal.math;

/** Reductions in index order. A stream's sum is compensated, in a way that differs between JDKs. */
public final class Vectors {
  private Vectors() {}

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  public static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int j = 0; j < left.length; j++) {
      sum += left[j] * right[j];
    }
    return sum;
  }

  public static double max(double[] values) {
    double max = values[0];
    for (double value : values) {
      if (value > max) {
        max = value;
      }
    }
    return max;
  }

  public static double min(double[] values) {
    double min = values[0];
    for (double value : values) {
      if (value < min) {
        min = value;
      }
    }
    return min;
  }

  /** Adds {@code values} to {@code total}. */
  public static void add(double[] total, double[] values) {
    for (int j = 0; j < total.length; j++) {
      total[j] += values[j];
    }
  }
}

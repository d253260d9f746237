package org.choremarket.internal.network;

import org.choremarket.internal.events.Delay;

/** Random draws that depend on nothing but the values that they were keyed with, by SplitMix64. */
record Dice(long state) {
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

  Dice key(long value) {
    long z = state + GOLDEN_GAMMA * (value + 1);
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return new Dice(z ^ (z >>> 31));
  }

  Dice key(int high, int low) {
    return key(((long) high << 32) | low);
  }

  /** Uniform in [0, 1), and independent for each purpose. */
  double uniform(int purpose) {
    return (key(purpose).state >>> 11) * 0x1p-53;
  }

  /** A delay in nanoseconds. It uses up this purpose and the next. */
  double delay(Delay delay, int purpose) {
    double u = uniform(purpose);
    return switch (delay.shape()) {
      case CONSTANT -> delay.nanos();
      case UNIFORM -> delay.nanos() + delay.spread() * u;
      case EXPONENTIAL -> delay.nanos() * -StrictMath.log(1 - u);
      case LOGNORMAL ->
          delay.nanos()
              * StrictMath.exp(
                  delay.spread()
                      * Math.sqrt(-2 * StrictMath.log(1 - u))
                      * StrictMath.cos(2 * Math.PI * uniform(purpose + 1)));
    };
  }
}

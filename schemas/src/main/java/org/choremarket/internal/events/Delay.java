package org.choremarket.internal.events;

@Doc("A distribution of message delays.")
public record Delay(
    @Doc("The family.") Shape shape,
    @Doc("In nanoseconds: the constant, the least, the mean or the median, by family.") long nanos,
    @Doc("UNIFORM: the width in nanoseconds. LOGNORMAL: the deviation of the log. Otherwise 0.")
        double spread) {

  @Doc("The families of delays.")
  public enum Shape {
    CONSTANT,
    UNIFORM,
    EXPONENTIAL,
    LOGNORMAL
  }
}

package org.choremarket.internal.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.choremarket.internal.engine.Steps;
import org.choremarket.internal.events.Conditions.Delivery;
import org.choremarket.internal.events.Delay;
import org.choremarket.internal.events.Fault;
import org.choremarket.internal.events.Settings;
import org.choremarket.internal.events.Settings.Dynamics;
import org.choremarket.internal.events.Settings.Earnings;
import org.choremarket.internal.events.Step;
import org.choremarket.internal.scenario.Scenario;
import org.choremarket.market.Market;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that, with the market, decide a run. */
final class RunOptions {
  private static final int DEFAULT_MOST_MANAGERS = 32;

  @Option(
      names = "--rho",
      paramLabel = "NUMBER",
      converter = Parsers.Rho.class,
      description = "The ρ of agents without their own; 1 is linear (default: 2).")
  private double rho = 2;

  @Option(
      names = "--epsilon",
      paramLabel = "NUMBER",
      converter = Parsers.Epsilon.class,
      description = "Stop at the first ε-equilibrium (default: 1e-3).")
  private double epsilon = 1e-3;

  @Option(
      names = "--max-rounds",
      paramLabel = "N",
      converter = Parsers.Count.class,
      description = "Give up after so many price updates (default: 10000).")
  private int maxRounds = 10_000;

  @Option(
      names = "--managers",
      paramLabel = "N",
      converter = Parsers.PositiveCount.class,
      description = "How many share the chores (default: one per chore, up to 32).")
  private int managers = DEFAULT_MOST_MANAGERS;

  @Option(
      names = "--dynamics",
      paramLabel = "WORD",
      converter = Parsers.DynamicsWord.class,
      description = "multiplicative (default), relative or naive.")
  private Dynamics dynamics = Dynamics.MULTIPLICATIVE;

  @Option(
      names = "--earnings",
      paramLabel = "WORD",
      converter = Parsers.EarningsWord.class,
      description = "indexed (default), or fixed as in the paper (default for relative and naive).")
  private @Nullable Earnings earnings;

  @Option(
      names = "--step",
      paramLabel = "STEP",
      converter = Parsers.StepChoice.class,
      description =
          "auto, a number, theory, diminishing or tuned (default: auto where it works, else tuned).")
  private @Nullable Step step;

  @Option(
      names = "--start-prices",
      paramLabel = "PRICES",
      description =
          "equal (default), random (from the seed), a list such as 1,2,3, or a prices.csv.")
  private String startPrices = "equal";

  @Option(
      names = "--loss",
      paramLabel = "CHANCE",
      converter = Parsers.Chance.class,
      description = "Lose messages, such as 30%% or 0.3.")
  private @Nullable Double loss;

  @Option(
      names = "--duplicate",
      paramLabel = "CHANCE",
      converter = Parsers.Chance.class,
      description = "Deliver messages twice, such as 5%%.")
  private @Nullable Double duplicate;

  @Option(
      names = "--delay",
      paramLabel = "DELAY",
      converter = Parsers.Delays.class,
      description =
          "constant:20ms, uniform:0ms..150ms, exponential:MEAN or lognormal:MEDIAN:SIGMA.")
  private @Nullable Delay delay;

  @Option(
      names = "--deadline",
      paramLabel = "DURATION",
      converter = Parsers.Span.class,
      description = "How long a receiver waits, in simulated time (default: 50ms).")
  private @Nullable Duration deadline;

  @Option(
      names = "--delivery",
      paramLabel = "WORD",
      converter = Parsers.DeliveryWord.class,
      description =
          "deadline (default): go on with the newest value; retry: send until it arrives.")
  private @Nullable Delivery delivery;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of every random draw (default: 1).")
  private @Nullable Long seed;

  @Option(
      names = "--scenario",
      paramLabel = "FILE",
      description =
          "A YAML file of conditions by link and round. The flags override its top level.")
  private @Nullable Path scenario;

  double rho() {
    return rho;
  }

  /** Why these options make no sense together, if they do not. */
  Optional<String> conflict() {
    return Steps.conflict(dynamics, earnings(), step().rule());
  }

  /** The settings for this market. {@link Steps#resolve} has yet to work out the step's size. */
  Settings settings(Market market) {
    int hosts = Math.min(managers, market.chores().size());
    Scenario network =
        (scenario == null ? Scenario.NONE : Scenario.read(scenario, market, hosts)).under(flags());
    long chosenSeed = Objects.requireNonNullElse(network.seed(), 1L);
    return new Settings(
        epsilon,
        maxRounds,
        hosts,
        dynamics,
        earnings(),
        step(),
        StartPrices.parse(startPrices, market, chosenSeed),
        chosenSeed,
        network.conditions());
  }

  private Earnings earnings() {
    return earnings == null ? Steps.defaultEarnings(dynamics) : earnings;
  }

  private Step step() {
    return step == null ? Steps.defaultStep(dynamics, earnings()) : step;
  }

  private Scenario flags() {
    List<Fault> faults = new ArrayList<>();
    if (loss != null) {
      faults.add(Fault.everywhere("--loss", loss, null, null));
    }
    if (duplicate != null) {
      faults.add(Fault.everywhere("--duplicate", null, duplicate, null));
    }
    if (delay != null) {
      faults.add(Fault.everywhere("--delay", null, null, delay));
    }
    return new Scenario(deadline, delivery, seed, faults, List.of());
  }
}

package org.choremarket.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.choremarket.internal.engine.MemoryEngine;
import org.choremarket.internal.engine.MemoryRun;
import org.choremarket.internal.events.Conditions;
import org.choremarket.internal.events.Event;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.events.Settings;
import org.choremarket.internal.events.Step;
import org.choremarket.internal.log.LogReader;
import org.choremarket.internal.manager.Managers;
import org.choremarket.internal.protocol.EventSource;
import org.choremarket.market.Agent;
import org.choremarket.market.Ces;
import org.choremarket.market.Chore;
import org.choremarket.market.Market;

/** Markets and settings for tests. */
public final class Markets {
  private Markets() {}

  /**
   * Costs are log-uniform within {@code spread} of 1; budgets and supplies within a factor of 3.
   */
  public static Market random(
      Random random, int mostAgents, int mostChores, double spread, DoubleSupplier rho) {
    int chores = 1 + random.nextInt(mostChores);
    return new Market(
        IntStream.rangeClosed(0, random.nextInt(mostAgents))
            .mapToObj(
                i ->
                    new Agent(
                        "a" + i,
                        around(random, 3),
                        new Ces(
                            DoubleStream.generate(() -> around(random, spread))
                                .limit(chores)
                                .toArray(),
                            rho.getAsDouble())))
            .toList(),
        IntStream.range(0, chores).mapToObj(j -> new Chore("c" + j, around(random, 3))).toList());
  }

  public static double around(Random random, double factor) {
    return Math.pow(factor, random.nextDouble(-1, 1));
  }

  /** Adjacent seeds give {@link Random} nearly the same first draw, so the seed is mixed first. */
  public static Random seeded(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  public static Settings settings(
      double epsilon,
      int maxRounds,
      int managers,
      Settings.Earnings earnings,
      Step step,
      long seed,
      Conditions network) {
    return new Settings(
        epsilon,
        maxRounds,
        managers,
        Settings.Dynamics.MULTIPLICATIVE,
        earnings,
        step,
        new double[0],
        seed,
        network);
  }

  /** The whole log of a run in memory, with its bids. */
  public static List<Event> log(Market market, Settings settings) {
    RunStarted start = MemoryEngine.unnamed(market, settings);
    List<Event> events = new ArrayList<>();
    new MemoryRun(
            start,
            market,
            new MemoryEngine(start, market, Managers.rules(start), true),
            () -> false)
        .forEach(events::add);
    return events;
  }

  public static List<Event> read(Path folder) throws IOException {
    List<Event> events = new ArrayList<>();
    try (LogReader log = LogReader.of(folder)) {
      log.forEach(events::add);
    }
    return events;
  }

  public static EventSource source(List<Event> events) {
    return new ArrayDeque<>(events)::poll;
  }
}

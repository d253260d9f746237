package org.choremarket.internal.cluster;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.common.KafkaException;
import org.choremarket.internal.events.AgentJoined;
import org.choremarket.internal.events.Bid;
import org.choremarket.internal.events.ChoresListed;
import org.choremarket.internal.events.Event;
import org.choremarket.internal.events.ExcessSupply;
import org.choremarket.internal.events.Prices;
import org.choremarket.internal.events.RoundJudged;
import org.choremarket.internal.events.RunCleared;
import org.choremarket.internal.events.RunEnded;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.kafka.Cluster;
import org.choremarket.internal.kafka.Subscription;
import org.choremarket.internal.kafka.TopicAdmin;
import org.choremarket.internal.monitor.Monitor;
import org.choremarket.internal.protocol.EventSource;
import org.choremarket.internal.protocol.Gathering;
import org.choremarket.internal.protocol.Trouble;
import org.jspecify.annotations.Nullable;

/** The log of a run on a cluster: reads all its topics, and puts their events in order. */
public final class ClusterRun implements EventSource {
  private final Cluster cluster;
  private final RunStarted start;
  private final Watch watch;
  private final Subscription subscription;
  private final Gathering<Event> market;
  private final Gathering<Event> prices;
  private final Gathering<Event> bids;
  private final Gathering<Event> excessSupply;
  private final Gathering<Event> verdicts = new Gathering<>(1);
  private final Queue<Event> ready = new ArrayDeque<>();
  private @Nullable RunEnded end;
  private boolean over;
  private long firstMillis = Long.MAX_VALUE;
  private long lastMillis;

  /**
   * How to wait for a run.
   *
   * @param patience how long the run may be silent before that is {@link Trouble}
   * @param advice what the user can do then
   * @param stop once it holds, the log ends as interrupted; it may throw to end the wait
   * @param onInterrupt is told of such an end
   */
  public record Watch(
      Duration patience, String advice, BooleanSupplier stop, Consumer<RunEnded> onInterrupt) {}

  /** Takes the run's end too, if it is known already. */
  public ClusterRun(Cluster cluster, RunStarted start, @Nullable RunEnded end, Watch watch) {
    this.cluster = cluster;
    this.start = start;
    this.end = end;
    this.watch = watch;
    int managers = start.settings().managers();
    market = new Gathering<>(1 + start.agents());
    prices = new Gathering<>(managers);
    bids = new Gathering<>(Math.multiplyExact(managers, start.agents()));
    excessSupply = new Gathering<>(managers);
    ready.add(start);
    try {
      subscription = Subscription.toWholeRun(cluster, start);
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }

  @Override
  public @Nullable Event next() {
    long heardNanos = System.nanoTime();
    while (ready.isEmpty() && !over && !advance()) {
      if (poll()) {
        heardNanos = System.nanoTime();
      } else if (System.nanoTime() - heardNanos > watch.patience.toNanos()) {
        throw new Trouble(
            end == null
                ? silence()
                : "part of run "
                    + start.run()
                    + " is no longer in Kafka; see the topics' retention");
      }
    }
    return ready.poll();
  }

  @Override
  public void close() {
    subscription.close();
  }

  /** Makes the next events ready, if they are all here. */
  private boolean advance() {
    int round = verdicts.round();
    if (end != null && end.round() < round) {
      finish(end.round() == round - 1 ? end : RunEnded.interrupted(start.run(), round - 1));
    } else if (watch.stop.getAsBoolean()) {
      RunEnded interrupted = RunEnded.interrupted(start.run(), round - 1);
      watch.onInterrupt.accept(interrupted);
      finish(interrupted);
    } else if (market.round() == 0) {
      take(List.of(market));
    } else {
      take(List.of(prices, bids, excessSupply, verdicts));
    }
    return !ready.isEmpty();
  }

  private void take(List<Gathering<Event>> parts) {
    if (parts.stream().allMatch(Gathering::isWhole)) {
      parts.forEach(part -> ready.addAll(part.take()));
    }
  }

  private void finish(RunEnded last) {
    ready.add(last.after(Duration.ofMillis(Math.max(0, lastMillis - firstMillis))));
    over = true;
  }

  private boolean poll() {
    try {
      subscription.keepNear(verdicts.round());
      return subscription.poll(this::file);
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }

  private void file(Event event) {
    if (event instanceof Bid bid) {
      bids.add(bid.round(), bid.manager() * start.agents() + bid.agent(), bid);
    } else if (event instanceof Prices posted) {
      prices.add(posted.round(), posted.manager(), posted);
      firstMillis = Math.min(firstMillis, subscription.timestampMillis());
    } else if (event instanceof ExcessSupply excess) {
      excessSupply.add(excess.round(), excess.manager(), excess);
    } else if (event instanceof RoundJudged verdict) {
      verdicts.add(verdict.round(), 0, verdict);
      lastMillis = Math.max(lastMillis, subscription.timestampMillis());
    } else if (event instanceof AgentJoined agent) {
      market.add(0, 1 + agent.agent(), agent);
    } else if (event instanceof ChoresListed) {
      market.add(0, 0, event);
    } else if (event instanceof RunEnded ended && end == null) {
      end = ended;
    } else if (event instanceof RunCleared) {
      throw new Trouble("run " + start.run() + " has been cleared away");
    }
  }

  /** Says who is missing: the first in the round's chain, and whoever after it has no instance. */
  private String silence() {
    List<String> later = new ArrayList<>(List.of(Services.AGENT, Monitor.DEFAULT_NAME));
    String missing;
    if (market.round() == 0) {
      missing = "its market is not in Kafka";
    } else if (!prices.isWhole()) {
      missing = "no prices came from " + some(Services.MANAGER, prices.missing());
    } else if (!bids.isWhole()) {
      missing =
          "no bids came from "
              + some(later.remove(0), bids.missing().map(link -> link % start.agents()));
    } else if (!excessSupply.isWhole()) {
      missing = "no excess supply came from " + some(Services.MANAGER, excessSupply.missing());
    } else {
      missing = "no verdict came from the monitor";
      later.clear();
    }
    try (TopicAdmin admin = new TopicAdmin(cluster)) {
      String absent =
          later.stream()
              .filter(admin::isDeserted)
              .map(service -> "; no " + service + " is running")
              .collect(joining());
      return "round "
          + verdicts.round()
          + " has waited "
          + watch.patience.toSeconds()
          + " s: "
          + missing
          + absent
          + ". "
          + watch.advice;
    }
  }

  private static String some(String role, IntStream numbers) {
    int[] all = numbers.distinct().sorted().toArray();
    return IntStream.of(all).limit(3).mapToObj(number -> role + "-" + number).collect(joining(", "))
        + (all.length > 3 ? " and " + (all.length - 3) + " more" : "");
  }
}

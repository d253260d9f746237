package org.choremarket.internal.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.AvroRuntimeException;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.choremarket.internal.events.Event;
import org.choremarket.internal.events.Fragment;
import org.choremarket.internal.events.RoundJudged;
import org.choremarket.internal.events.RunCleared;
import org.choremarket.internal.events.RunEnded;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.kafka.Subscription;
import org.choremarket.internal.kafka.TopicPlan;
import org.choremarket.internal.protocol.Shapes;
import org.choremarket.internal.protocol.Topics;
import org.choremarket.internal.registry.Wire;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The topology's one processor: files each record in the store, then lets its run's hearing go on.
 * Verdicts and ends are filed only when they come back from their topics, so the store never claims
 * that something was sent when a crash lost it. Hearings live in the heap, and restart from round
 * 0.
 */
final class Clerk implements Processor<byte[], byte[], byte[], MonitorTopology.Outgoing> {
  private static final Logger LOG = LoggerFactory.getLogger(Clerk.class);

  private final TopicPlan plan;
  private final Wire wire;
  private final Map<String, Hearing> hearings = new HashMap<>();
  private ProcessorContext<byte[], MonitorTopology.Outgoing> context;
  private KeyValueStore<String, byte[]> store;
  private StoredEvents events;
  private Cancellable resumption;

  @SuppressWarnings("NullAway.Init") // Streams calls init first.
  Clerk(TopicPlan plan, Wire wire) {
    this.plan = plan;
    this.wire = wire;
  }

  /** Open runs are taken up at once, since each may be waiting for nothing but a verdict. */
  @Override
  public void init(ProcessorContext<byte[], MonitorTopology.Outgoing> newContext) {
    context = newContext;
    store = context.getStateStore(MonitorTopology.STORE);
    events = new StoredEvents(store, wire);
    hearings.clear();
    resumption =
        context.schedule(
            Duration.ofMillis(1),
            PunctuationType.WALL_CLOCK_TIME,
            now -> {
              resumption.cancel();
              events.ids().forEach(this::advance);
            });
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata place = context.recordMetadata().orElseThrow();
    Event event;
    try {
      event = wire.decode(record.value());
      Hearing hearing = hearings.get(event.run());
      if ((hearing == null && !Shapes.isRunId(event.run()))
          || !(event instanceof Fragment || Topics.of(event).equals(plan.topic(place.topic())))
          || (hearing != null && !Shapes.fits(event, hearing.start()))) {
        throw new AvroRuntimeException("it does not fit its topic or its run");
      }
    } catch (AvroRuntimeException e) {
      Subscription.reportSkipped(place.topic(), place.partition(), place.offset(), e.getMessage());
      return;
    }
    file(event, record.value());
  }

  private void file(Event event, byte[] value) {
    String run = event.run();
    if (!hearings.containsKey(run) && events.get(run, RunCleared.class, 0, "submitter") != null) {
      return;
    }
    if (event instanceof RunCleared) {
      StoredEvents.prefixes(run).forEach(this::deleteAll);
    }
    String key = StoredEvents.key(run, event.name());
    byte[] earlier = store.putIfAbsent(key, value);
    Hearing hearing = hearings.get(run);
    if (earlier != null && hearing != null && !Shapes.fits(wire.decode(earlier), hearing.start())) {
      store.put(key, value); // The earlier one came before the run's start could show it up.
    }
    if (event instanceof RunEnded || event instanceof RunCleared) {
      if (hearings.remove(run) != null) {
        LOG.info("run {} is over; {} still open", run, hearings.size());
      }
    } else if (!(event instanceof RoundJudged)) {
      advance(run);
    }
  }

  private void advance(String id) {
    Hearing hearing =
        hearings.computeIfAbsent(
            id,
            absent -> {
              StoredRun run = events.run(id);
              return run == null || run.storedEnd() != null ? null : new Hearing(run);
            });
    if (hearing != null) {
      hearing.advance(ruling -> send(hearing.start(), ruling));
    }
  }

  private void send(RunStarted start, Event ruling) {
    for (byte[] value : wire.encode(ruling)) {
      context.forward(
          new Record<>(
              start.run().getBytes(UTF_8),
              new MonitorTopology.Outgoing(plan.name(Topics.of(ruling)), start.partition(), value),
              context.currentSystemTimeMs()));
    }
  }

  private void deleteAll(String prefix) {
    try (KeyValueIterator<String, byte[]> entries =
        store.prefixScan(prefix, new StringSerializer())) {
      entries.forEachRemaining(entry -> store.put(entry.key, null));
    }
  }
}

package org.choremarket.internal.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.RetriableException;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.protocol.Handler;
import org.choremarket.internal.protocol.Role;
import org.choremarket.internal.protocol.Share;
import org.choremarket.internal.protocol.Topics;
import org.choremarket.internal.protocol.Trouble;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The consume-handle-produce loop for one share of one run, on a thread of its own. It always
 * starts from the run's beginning, so taking over from a dead instance is no special case.
 */
final class Worker {
  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
  private static final long RETRY_NANOS = Duration.ofSeconds(1).toNanos();

  private final Cluster cluster;
  private final Publisher publisher;
  private final Role role;
  private final RunStarted start;
  private final Share share;
  private final Thread thread;
  private volatile boolean stopped;

  /** Starts the thread. An {@link Error}, such as a full heap, goes to {@code fatal}. */
  Worker(
      Cluster cluster,
      Publisher publisher,
      Role role,
      RunStarted start,
      Share share,
      Consumer<Throwable> fatal) {
    this.cluster = cluster;
    this.publisher = publisher;
    this.role = role;
    this.start = start;
    this.share = share;
    thread = new Thread(this::run, "run " + start.run());
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dead, error) -> fatal.accept(error));
    thread.start();
  }

  /** Does not wait: whatever the thread still sends is what its successor would send too. */
  void stop() {
    stopped = true;
    thread.interrupt();
  }

  private void run() {
    while (!stopped) {
      try {
        work();
      } catch (RuntimeException e) {
        if (stopped) {
          return;
        }
        Trouble trouble = cluster.explain(e);
        if (!mayPass(e)) {
          LOG.error("gave up on run {}: {}", start.run(), trouble.getMessage());
          return;
        }
        LOG.warn("will try run {} again: {}", start.run(), trouble.getMessage());
        LockSupport.parkNanos(RETRY_NANOS);
      }
    }
  }

  /** A broker or registry that is away may come back; a refusal or a fault of ours will stay. */
  private static boolean mayPass(Throwable failure) {
    return failure instanceof RetriableException
        || (failure.getCause() == null ? failure instanceof Trouble : mayPass(failure.getCause()));
  }

  private void work() {
    Outbox outbox = new Outbox(publisher.channel(start));
    List<Handler> handlers = role.handlers(start, share, outbox::add);
    if (handlers.isEmpty()) {
      stopped = true;
      return;
    }
    Map<String, List<Handler>> readers = new HashMap<>();
    for (Handler handler : handlers) {
      handler
          .topics()
          .forEach(
              topic -> readers.computeIfAbsent(topic, first -> new ArrayList<>()).add(handler));
      handler.start();
    }
    try (Subscription subscription = Subscription.toRun(cluster, start, readers.keySet())) {
      while (!stopped) {
        if (subscription.isCaughtUp()) {
          outbox.flush();
        }
        subscription.poll(
            event ->
                requireNonNull(readers.get(Topics.of(event)))
                    .forEach(handler -> handler.handle(event)));
        subscription.keepNear(handlers.stream().mapToInt(Handler::round).min().orElseThrow());
      }
    }
  }
}

package org.choremarket.internal.kafka;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.RetriableException;
import org.choremarket.internal.protocol.Trouble;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Outlasts a broker or registry that is away, but not a refusal by Kafka or a fault of ours. */
public record Retry(Cluster cluster, String what) {
  private static final Logger LOG = LoggerFactory.getLogger(Retry.class);
  private static final long PAUSE_NANOS = Duration.ofSeconds(1).toNanos();

  /** If the failure may pass, says so in the log, pauses, and gives true. */
  public boolean waitsOut(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      // Trouble without a cause comes from the registry.
      if (cause instanceof RetriableException
          || (cause instanceof Trouble && cause.getCause() == null)) {
        LOG.warn("will try {} again: {}", what, cluster.explain(failure).getMessage());
        LockSupport.parkNanos(PAUSE_NANOS);
        return true;
      }
    }
    return false;
  }

  /** Starts the work again after each failure that may pass. Once it is done, none matters. */
  void until(BooleanSupplier done, Runnable work) {
    while (!done.getAsBoolean()) {
      try {
        work.run();
      } catch (RuntimeException e) {
        if (!done.getAsBoolean() && !waitsOut(e)) {
          throw e;
        }
      }
    }
  }
}

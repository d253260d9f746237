package org.choremarket.internal.protocol;

import java.util.function.Consumer;
import org.choremarket.internal.events.Event;
import org.jspecify.annotations.Nullable;

/**
 * The events of one run, each once, in the order of its log: the start, the chores and the agents;
 * then for each round the prices, any bids (by manager, then agent), the excess supplies and the
 * verdict; then the end.
 */
public interface EventSource extends AutoCloseable {
  /** The next event, or null after the last. */
  @Nullable Event next();

  default void forEach(Consumer<Event> action) {
    for (Event event = next(); event != null; event = next()) {
      action.accept(event);
    }
  }

  @Override
  default void close() {}
}

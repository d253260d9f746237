package org.choremarket.internal.protocol;

import java.util.List;
import java.util.function.Consumer;
import org.choremarket.internal.events.Event;
import org.choremarket.internal.events.RunStarted;

/** What a service does in a run. */
@FunctionalInterface
public interface Role {
  /** The handlers for one share of a run, which send their events to {@code out}. */
  List<Handler> handlers(RunStarted start, Share share, Consumer<Event> out);
}

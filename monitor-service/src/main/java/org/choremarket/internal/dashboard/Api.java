package org.choremarket.internal.dashboard;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.net.URI;
import org.choremarket.internal.monitor.Runs;

/** The routes, all of them read-only. */
final class Api {
  private final Runs runs;

  Api(Runs runs) {
    this.runs = runs;
  }

  Answer get(URI uri) {
    return uri.getPath().equals("/health")
        ? Answer.json(
            JsonNodeFactory.instance
                .objectNode()
                .put("status", "ok")
                .put("runs", runs.all().size()))
        : Answer.error(404, "there is nothing at this path");
  }
}

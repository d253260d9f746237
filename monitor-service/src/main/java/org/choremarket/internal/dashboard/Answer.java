package org.choremarket.internal.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;

/** What the server says to one request. */
record Answer(int status, String mediaType, String body) {
  static Answer json(JsonNode body) {
    return new Answer(200, "application/json", body.toString());
  }

  static Answer error(int status, String message) {
    return new Answer(
        status,
        "application/json",
        JsonNodeFactory.instance.objectNode().put("message", message).toString());
  }
}

package org.choremarket.internal.dashboard;

import com.fasterxml.jackson.databind.JsonNode;

/** What the server says to one request. */
record Answer(int status, String mediaType, String body) {
  private static final String JSON = "application/json";

  static Answer json(JsonNode body) {
    return new Answer(200, JSON, Json.exact(body));
  }

  static Answer error(int status, String message) {
    return new Answer(status, JSON, Json.exact(Json.object().put("message", message)));
  }
}

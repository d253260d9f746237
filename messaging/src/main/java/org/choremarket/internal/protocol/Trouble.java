package org.choremarket.internal.protocol;

/**
 * The broker, the registry or a service failed us. The message is one line, and holds no secret.
 */
public final class Trouble extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Trouble(String message) {
    super(message);
  }

  public Trouble(String message, Throwable cause) {
    super(message, cause);
  }
}

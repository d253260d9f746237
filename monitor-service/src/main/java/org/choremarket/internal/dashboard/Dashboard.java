package org.choremarket.internal.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.choremarket.internal.monitor.Runs;
import org.choremarket.internal.protocol.Trouble;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server of the page and its API. */
public final class Dashboard implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Dashboard.class);
  private static final Pattern LOCAL_HOST =
      Pattern.compile("(?i)(([\\w-]+\\.)*localhost|[\\d.]+|\\[[\\da-f:.]+])(:\\d+)?");

  private final InetSocketAddress asked;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(4);
  private volatile Api api =
      new Api(
          () -> {
            throw new Runs.NotReady("the monitor is starting; try again in a moment");
          });

  /** Takes the port at once, and answers 503 until it is given runs to {@link #show}. */
  public Dashboard(InetSocketAddress address) throws IOException {
    // Headers and body are written apart, so Nagle's algorithm would hold each answer for 40 ms.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    asked = address;
    server = HttpServer.create(address, 0);
    server.createContext("/", this::serve);
    server.setExecutor(threads);
    server.start();
  }

  public void show(Runs runs) {
    api = new Api(runs);
  }

  /** What to type into a browser on this machine. */
  public String address() {
    String host = asked.getAddress().isAnyLocalAddress() ? "localhost" : asked.getHostString();
    return "http://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + server.getAddress().getPort()
        + "/";
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Answer answer = answer(exchange);
      Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", answer.mediaType());
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Cache-Control", "no-store");
      headers.set("Allow", "GET, HEAD");
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(answer.status(), -1);
      } else {
        byte[] body = answer.body().getBytes(UTF_8);
        exchange.sendResponseHeaders(answer.status(), body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }

  private Answer answer(HttpExchange exchange) {
    if (!isMeantForUs(exchange.getRequestHeaders().getFirst("Host"))) {
      return Answer.error(403, "this server listens on loopback only; call it as " + address());
    }
    if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      return Answer.error(405, "the API is read-only; use GET");
    }
    try {
      return api.get(exchange.getRequestURI());
    } catch (Refusal e) {
      return Answer.error(e.status(), String.valueOf(e.getMessage()));
    } catch (Runs.NotReady | Trouble e) {
      return Answer.error(503, String.valueOf(e.getMessage()));
    } catch (InvalidStateStoreException e) {
      return Answer.error(503, "the monitor's store closed meanwhile; try again in a moment");
    } catch (RuntimeException e) {
      LOG.warn("could not answer a request", e);
      return Answer.error(500, "the monitor could not answer: " + e.getMessage());
    }
  }

  /** Another site can point its own name at loopback, and would then read the agents' data. */
  private boolean isMeantForUs(@Nullable String host) {
    return !asked.getAddress().isLoopbackAddress()
        || host == null
        || LOCAL_HOST.matcher(host).matches()
        || address().equalsIgnoreCase("http://" + host + "/");
  }
}

package org.choremarket.internal.study;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;

/** Shows how many runs are done: a bar that is drawn over, or now and then a line for a log. */
public final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 30;

  private final PrintWriter err;
  private final boolean interactive;
  private final long begunNanos = System.nanoTime();
  private long dueNanos = begunNanos;
  private int drawn;

  public ProgressBar(PrintWriter err, boolean interactive) {
    this.err = err;
    this.interactive = interactive;
  }

  void show(int done, int total) {
    long now = System.nanoTime();
    if (now - dueNanos < 0) {
      return;
    }
    dueNanos = now + Duration.ofMillis(interactive ? 100 : 5_000).toNanos();
    int filled = (int) ((long) WIDTH * done / total);
    Duration spent = Duration.ofNanos(now - begunNanos);
    String line =
        String.format(
            Locale.ROOT,
            "[%s%s] %d/%d runs, %d:%02d",
            "#".repeat(filled),
            "-".repeat(WIDTH - filled),
            done,
            total,
            spent.toMinutes(),
            spent.toSecondsPart());
    if (interactive) {
      draw(line);
    } else {
      err.println(line);
    }
  }

  @Override
  public void close() {
    if (drawn > 0) {
      draw(" ".repeat(drawn) + "\r");
    }
  }

  private void draw(String line) {
    err.print("\r" + line);
    err.flush();
    drawn = line.length();
  }
}

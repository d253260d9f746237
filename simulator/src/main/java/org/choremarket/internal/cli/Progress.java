package org.choremarket.internal.cli;

import java.time.Duration;
import java.util.function.Consumer;
import org.choremarket.internal.folder.Round;
import org.choremarket.internal.text.Display;

/** Shows how far a run has come: one line that is drawn over, or now and then a line for a log. */
final class Progress implements Consumer<Round>, AutoCloseable {
  private final Terminal terminal;
  private final long intervalNanos;
  private long dueNanos;
  private int drawn;

  Progress(Terminal terminal) {
    this.terminal = terminal;
    intervalNanos = Duration.ofMillis(terminal.interactive() ? 100 : 5_000).toNanos();
    dueNanos = System.nanoTime() + intervalNanos / 5;
  }

  @Override
  public void accept(Round round) {
    if (System.nanoTime() - dueNanos >= 0) {
      dueNanos = System.nanoTime() + intervalNanos;
      String line =
          "round "
              + round.verdict().round()
              + ": ε = "
              + Display.number(round.verdict().epsilon(), 3);
      if (terminal.interactive()) {
        draw(line);
      } else {
        terminal.note(line);
      }
    }
  }

  @Override
  public void close() {
    if (drawn > 0) {
      draw("");
    }
  }

  private void draw(String line) {
    terminal.err().print("\r" + " ".repeat(drawn) + "\r" + line);
    terminal.err().flush();
    drawn = line.length();
  }
}

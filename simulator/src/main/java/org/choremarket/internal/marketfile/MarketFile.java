package org.choremarket.internal.marketfile;

import java.util.List;
import org.choremarket.market.Agent;
import org.choremarket.market.Ces;
import org.choremarket.market.Chore;
import org.choremarket.market.Market;

/** A market as its file gives it, with notes on how the file was read. */
public final class MarketFile {
  /** One agent's row. Its rho is NaN where the file gives none. */
  record Entry(String name, double budget, double rho, double[] costs) {}

  private final String title;
  private final List<Entry> agents;
  private final List<Chore> chores;

  MarketFile(String title, List<Entry> agents, List<Chore> chores) {
    this.title = title;
    this.agents = agents;
    this.chores = chores;
  }

  /** The file's name, without folders. */
  public String title() {
    return title;
  }

  /** How the file was read, and anything skipped or assumed: one short line each. */
  public List<String> notes() {
    return List.of();
  }

  /** The market, with this ρ for the agents that have none of their own. */
  public Market market(double rho) {
    return new Market(
        agents.stream()
            .map(
                a ->
                    new Agent(
                        a.name(),
                        a.budget(),
                        new Ces(a.costs(), Double.isNaN(a.rho()) ? rho : a.rho())))
            .toList(),
        chores);
  }
}

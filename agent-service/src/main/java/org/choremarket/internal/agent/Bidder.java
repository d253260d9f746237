package org.choremarket.internal.agent;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.choremarket.internal.events.Bid;
import org.choremarket.internal.events.Fault.Direction;
import org.choremarket.internal.events.Prices;
import org.choremarket.internal.math.Demand;
import org.choremarket.internal.math.Quote;
import org.choremarket.internal.network.Link;
import org.choremarket.internal.network.Mailbox;
import org.choremarket.internal.network.Network;
import org.choremarket.internal.protocol.Terms;

/** One agent: answers the newest prices that have reached it with one bid to each manager. */
final class Bidder {
  private final Terms terms;
  private final Network network;
  private final int index;
  private final Demand demand;
  private final List<Mailbox<Prices>> mailboxes;

  Bidder(Terms terms, Network network, int index, Demand demand) {
    this.terms = terms;
    this.index = index;
    this.demand = demand;
    this.network = network;
    mailboxes = Mailbox.several(terms.start().settings().managers());
  }

  /**
   * Bids in the round of these prices.
   *
   * @param current their quote, which all the agents that got them in time share
   * @param bundle room to work in, one entry per chore
   */
  void bid(List<Prices> posted, Quote current, double[] bundle, Consumer<? super Bid> out) {
    int round = posted.get(0).round();
    List<Prices> seen = new ArrayList<>(posted.size());
    boolean upToDate = true;
    for (Prices prices : posted) {
      int lag = network.lag(new Link(Direction.PRICES, prices.manager(), index), round);
      Prices newest = mailboxes.get(prices.manager()).receive(round, lag, prices);
      seen.add(newest);
      upToDate &= newest.round() == round;
    }
    Quote quote = upToDate ? current : terms.quote(round, terms.join(seen, Prices::prices));
    demand.respond(quote, bundle);
    for (Prices prices : seen) {
      out.accept(
          new Bid(
              prices.run(),
              round,
              index,
              prices.manager(),
              terms.part(bundle, prices.manager()),
              prices.round() == round ? new double[0] : prices.prices(),
              demand.sigma(quote)));
    }
  }
}

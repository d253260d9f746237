package org.choremarket.internal.manager;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.choremarket.internal.events.Bid;
import org.choremarket.internal.events.Event;
import org.choremarket.internal.events.ExcessSupply;
import org.choremarket.internal.events.Fault.Direction;
import org.choremarket.internal.events.Prices;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.math.Economy;
import org.choremarket.internal.math.Power;
import org.choremarket.internal.math.Vectors;
import org.choremarket.internal.network.Link;
import org.choremarket.internal.network.Mailbox;
import org.choremarket.internal.network.Network;
import org.choremarket.internal.protocol.Gathering;
import org.choremarket.internal.protocol.Handler;
import org.choremarket.internal.protocol.Topics;

/** Adds up the bids for one manager's chores. It knows their prices and bids, and nothing else. */
public final class Tally implements Handler {
  /** Keeps a re-priced amount finite, however far the price has moved. */
  private static final double MOST_WORK = 1e100;

  /** A smaller amount is too near underflow to be worth re-pricing. */
  private static final double LEAST_WORK = 1e-150;

  private final RunStarted start;
  private final int manager;
  private final Consumer<? super ExcessSupply> out;
  private final Gathering<double[]> posted = new Gathering<>(1);
  private final Gathering<Bid> bids;
  private final List<Mailbox<Offer>> mailboxes;

  /** A bid, with the prices that it answers. */
  private record Offer(Bid bid, double[] answered) {}

  public Tally(RunStarted start, int manager, Consumer<? super ExcessSupply> out) {
    this.start = start;
    this.manager = manager;
    this.out = out;
    bids = new Gathering<>(start.agents());
    Network network = new Network(start.settings());
    mailboxes =
        IntStream.range(0, start.agents())
            .mapToObj(
                agent -> new Mailbox<Offer>(network, new Link(Direction.BIDS, manager, agent)))
            .toList();
  }

  /** Its bids. Its own manager hands it the prices, so it need not read anyone else's. */
  @Override
  public List<String> topics() {
    return List.of(Topics.bids(manager));
  }

  @Override
  public void handle(Event event) {
    if (event instanceof Bid bid) {
      bids.add(bid.round(), bid.agent(), bid);
    } else if (event instanceof Prices prices) {
      posted.add(prices.round(), 0, prices.prices());
    }
    while (bids.isWhole() && posted.isWhole()) {
      close(round(), posted.take().get(0), bids.take());
    }
  }

  @Override
  public int round() {
    return bids.round();
  }

  /**
   * Sums in the order that {@link Economy#BLOCK} sets out, so that both engines agree to the bit.
   */
  private void close(int round, double[] prices, List<Bid> sent) {
    double[] work = new double[prices.length];
    for (int from = 0; from < sent.size(); from += Economy.BLOCK) {
      double[] block = new double[prices.length];
      for (Bid bid : sent.subList(from, Math.min(from + Economy.BLOCK, sent.size()))) {
        Offer offer = new Offer(bid, bid.stalePrices().length == 0 ? prices : bid.stalePrices());
        addRepriced(block, mailboxes.get(bid.agent()).receive(round, offer), prices);
      }
      Vectors.add(work, block);
    }
    Arrays.setAll(work, j -> 1 - work[j]);
    out.accept(new ExcessSupply(start.run(), round, manager, work));
  }

  /** Demand for a chore grows as its own price to the power σ−1, so an old bid can be updated. */
  private static void addRepriced(double[] total, Offer offer, double[] prices) {
    double[] amounts = offer.bid.amounts();
    if (Arrays.equals(offer.answered, prices)) {
      Vectors.add(total, amounts);
      return;
    }
    Power elasticity = new Power(offer.bid.sigma() - 1);
    for (int j = 0; j < total.length; j++) {
      if (amounts[j] > LEAST_WORK) {
        double amount = amounts[j] * elasticity.of(prices[j] / offer.answered[j]);
        total[j] += amount < MOST_WORK ? amount : MOST_WORK;
      }
    }
  }
}

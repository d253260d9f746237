package org.choremarket.internal.monitor;

import java.util.List;
import org.choremarket.internal.events.ExcessSupply;
import org.choremarket.internal.events.Prices;
import org.choremarket.internal.events.RoundJudged;
import org.choremarket.internal.events.RunEnded;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.market.Market;
import org.jspecify.annotations.Nullable;

/** One run as far as it has come. What has not arrived yet is null. */
public interface RunHistory {
  RunStarted start();

  @Nullable Market market();

  /** How many rounds, from 0, have their verdict and belong to the run. */
  int judgedRounds();

  @Nullable RoundJudged verdict(int round);

  /** Every manager's prices for a round, in order. */
  @Nullable List<Prices> prices(int round);

  /** Every tally's excess supply for a round, in order. */
  @Nullable List<ExcessSupply> excessSupply(int round);

  /** The run's end, once the verdict on its last round is here too. */
  @Nullable RunEnded end();
}

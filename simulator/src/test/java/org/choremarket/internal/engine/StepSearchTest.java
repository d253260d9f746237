package org.choremarket.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalInt;
import org.choremarket.internal.events.Conditions;
import org.choremarket.internal.events.RunEnded;
import org.choremarket.internal.events.RunEnded.Status;
import org.choremarket.internal.events.Settings;
import org.choremarket.internal.events.Settings.Dynamics;
import org.choremarket.internal.events.Step;
import org.choremarket.internal.generate.Synthetic;
import org.choremarket.market.Market;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StepSearchTest {
  private static final int LIMIT = 400;

  /** The plain search plays every trial to its end, on the engine of {@code solve}. */
  @ParameterizedTest
  @EnumSource(Dynamics.class)
  void racedTrialsFindAsFewRoundsAsWholeRuns(Dynamics dynamics) {
    for (int seed = 1; seed <= 10; seed++) {
      Market market = Synthetic.small(seed).market(2);
      Settings asked =
          new Settings(
              1e-3,
              LIMIT,
              1,
              dynamics,
              Settings.Earnings.FIXED,
              Step.of(Step.Rule.TUNED),
              new double[0],
              1,
              Conditions.CLEAN);
      double bound = 128;
      while (rounds(market, asked, bound / 2).isEmpty()) {
        bound /= 2;
      }
      int fewest = Integer.MAX_VALUE;
      for (int tenths = 1; tenths < 10; tenths++) {
        fewest = Math.min(fewest, rounds(market, asked, bound * tenths / 10).orElse(fewest));
      }

      assertThat(rounds(market, asked, Steps.resolve(asked, market).step().size()))
          .as("seed %d", seed)
          .hasValue(fewest);
    }
  }

  /** Empty if the run leaves the simplex. */
  private static OptionalInt rounds(Market market, Settings settings, double step) {
    boolean naive = settings.dynamics() == Dynamics.NAIVE;
    RunEnded end =
        MemoryEngine.of(market, settings.with(Step.constant(step)))
            .play(verdict -> naive || Math.abs(verdict.priceSum() - 1) <= 1e-3);
    return end.status() == Status.CONVERGED || end.status() == Status.MAX_ROUNDS
        ? OptionalInt.of(end.round())
        : OptionalInt.empty();
  }
}

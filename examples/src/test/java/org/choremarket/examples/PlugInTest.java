package org.choremarket.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.choremarket.market.Disutility;
import org.choremarket.market.Market;
import org.choremarket.solver.Solution;
import org.choremarket.solver.Solver;
import org.junit.jupiter.api.Test;

class PlugInTest {
  private final Market market = PlugIn.market();
  private final Solver solver = new Solver().withEpsilon(1e-9);

  @Test
  void theMarketClearsAndNoShiftOfWorkHelpsThePluggedInAgent() {
    Solution solution = solver.solve(market);
    double[] prices = solution.prices();
    Disutility own = market.agents().get(1).disutility();

    for (int j = 0; j < prices.length; j++) {
      assertThat(solution.work(0)[j] + solution.work(1)[j])
          .isCloseTo(market.supplies()[j], within(1e-7));
      for (double money : new double[] {1e-4, -1e-4}) {
        double[] shifted = solution.work(1);
        shifted[j] += money / prices[j];
        shifted[(j + 1) % 3] -= money / prices[(j + 1) % 3];
        assertThat(own.of(shifted)).isGreaterThan(own.of(solution.work(1)));
      }
    }
  }

  @Test
  void thePluggedInRuleFindsTheSamePricesByAnotherPath() {
    Solution automatic = solver.solve(market);
    Solution own =
        solver.withPriceRule(PlugIn.HalveOnSwing::new).withStartPrices(1, 2, 3).solve(market);

    assertThat(own.converged()).isTrue();
    assertThat(own.digest()).isNotEqualTo(automatic.digest());
    assertThat(own.prices()).containsExactly(automatic.prices(), within(1e-7));
  }
}

package org.choremarket.internal.engine;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.choremarket.internal.events.Conditions;
import org.choremarket.internal.events.RunEnded;
import org.choremarket.internal.events.RunEnded.Status;
import org.choremarket.internal.events.Settings;
import org.choremarket.internal.events.Settings.Dynamics;
import org.choremarket.internal.events.Step;
import org.choremarket.internal.text.BadInput;
import org.choremarket.market.Market;

/**
 * The paper's search for a practical step: halve a large one until its run stays on the simplex,
 * then try nine grid points below the last that did not. Trials run on a clean network.
 */
final class StepSearch {
  private static final double FIRST_BOUND = 128;
  private static final double LEAST_BOUND = 0x1p-1000;

  /** A trial has left the simplex once Σp is this far from 1. */
  private static final double DRIFT = 1e-3;

  /** Fewer rounds win; among trials that never converge, the smallest ε does. */
  private static final Comparator<Trial> BETTER =
      Comparator.comparingInt(Trial::rounds).thenComparingDouble(Trial::epsilon);

  private final Market market;
  private final Settings settings;
  private long trialRounds;

  private record Trial(double step, int rounds, double epsilon) {}

  StepSearch(Market market, Settings settings) {
    this.market = market;
    this.settings = settings;
  }

  Step best() {
    double bound = FIRST_BOUND;
    Optional<Trial> first = attempt(bound / 2, settings.maxRounds());
    while (first.isEmpty() && bound > LEAST_BOUND) {
      bound /= 2;
      first = attempt(bound / 2, settings.maxRounds());
    }
    Trial best =
        first.orElseThrow(
            () ->
                new BadInput(
                    "--step tuned found no step that keeps this market's prices positive; use the defaults"));
    for (int tenths = 9; tenths > 0; tenths--) {
      Optional<Trial> trial =
          tenths == 5
              ? first
              : attempt(bound * tenths / 10, Math.min(best.rounds, settings.maxRounds()));
      if (trial.isPresent() && BETTER.compare(trial.get(), best) < 0) {
        best = trial.get();
      }
    }
    return new Step(Step.Rule.TUNED, best.step, trialRounds);
  }

  /** Empty if the step is not admissible. Naive prices always leave the simplex, so they may. */
  private Optional<Trial> attempt(double step, int maxRounds) {
    DoubleSummaryStatistics epsilons = new DoubleSummaryStatistics();
    Settings trial =
        new Settings(
            settings.epsilon(),
            maxRounds,
            1,
            settings.dynamics(),
            settings.earnings(),
            Step.constant(step),
            settings.startPrices(),
            settings.seed(),
            Conditions.CLEAN);
    RunEnded end =
        MemoryEngine.of(market, trial)
            .play(
                verdict -> {
                  epsilons.accept(verdict.epsilon());
                  return settings.dynamics() == Dynamics.NAIVE
                      || Math.abs(verdict.priceSum() - 1) <= DRIFT;
                });
    trialRounds += end.round();
    return end.status() == Status.CONVERGED || end.status() == Status.MAX_ROUNDS
        ? Optional.of(
            new Trial(
                step,
                end.status() == Status.CONVERGED ? end.round() : Integer.MAX_VALUE,
                epsilons.getMin()))
        : Optional.empty();
  }
}

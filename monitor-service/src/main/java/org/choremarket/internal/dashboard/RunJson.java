package org.choremarket.internal.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.choremarket.internal.events.Fault;
import org.choremarket.internal.events.Messages;
import org.choremarket.internal.events.RoundJudged;
import org.choremarket.internal.events.RunEnded;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.events.Settings;
import org.choremarket.internal.events.Step;
import org.choremarket.internal.events.Words;
import org.choremarket.internal.math.Quote;
import org.choremarket.internal.math.Units;
import org.choremarket.market.Agent;
import org.choremarket.market.Chore;
import org.choremarket.market.Market;

/** A run, its market and its rounds, as the API and the report describe them. */
final class RunJson {
  private RunJson() {}

  static ObjectNode summary(Snapshot run) {
    RunStarted start = run.start();
    return Json.object()
        .put("id", start.run())
        .put("title", start.title())
        .put("submitted", Instant.ofEpochMilli(start.submittedMillis()).toString())
        .put("agents", start.agents())
        .put("chores", start.chores())
        .put("status", run.status())
        .put("rounds", Math.max(0, run.judged() - 1))
        .put("judgedRounds", run.judged())
        .put("epsilon", run.latest().map(RoundJudged::epsilon).orElse(null));
  }

  static ObjectNode detail(Snapshot run) {
    RunEnded end = run.end();
    Settings settings = run.start().settings();
    Step step = settings.step();
    ObjectNode json =
        summary(run)
            .put("reason", end == null ? "" : end.reason())
            .put("digest", run.latest().map(RoundJudged::digest).orElse(null));
    json.putObject("settings")
        .put("epsilon", settings.epsilon())
        .put("maxRounds", settings.maxRounds())
        .put("managers", settings.managers())
        .put("dynamics", Words.of(settings.dynamics()))
        .put("earnings", Words.of(settings.earnings()))
        .put("step", Words.of(step.rule()))
        .put("stepSize", step.rule() == Step.Rule.AUTO ? null : Double.valueOf(step.size()))
        .put("seed", settings.seed())
        .put("deadlineSeconds", settings.network().deadlineNanos() / 1e9)
        .put("delivery", Words.of(settings.network().delivery()));
    return json.set("faults", Json.array(settings.network().faults().stream().map(RunJson::fault)));
  }

  static ObjectNode market(Market market, int[] agents, int[] chores) {
    ObjectNode json = Json.object();
    ArrayNode agentList = json.putArray("agents");
    for (int i : agents) {
      Agent agent = market.agents().get(i);
      agentList.addObject().put("index", i).put("name", agent.name()).put("budget", agent.budget());
    }
    ArrayNode choreList = json.putArray("chores");
    for (int j : chores) {
      Chore chore = market.chores().get(j);
      choreList.addObject().put("index", j).put("name", chore.name()).put("supply", chore.supply());
    }
    return json;
  }

  static ObjectNode verdict(RoundJudged verdict) {
    Messages messages = verdict.messages();
    ObjectNode json =
        Json.object()
            .put("round", verdict.round())
            .put("epsilon", verdict.epsilon())
            .put("observedEpsilon", verdict.observedEpsilon())
            .put("optimalityGap", verdict.optimalityGap())
            .put("potential", verdict.potential())
            .put("weightedNorm", verdict.weightedNorm())
            .put("priceSum", verdict.priceSum())
            .put("simulatedSeconds", verdict.simulatedSeconds());
    json.putObject("messages")
        .put("sent", messages.sent())
        .put("lost", messages.lost())
        .put("late", messages.late())
        .put("duplicated", messages.duplicated());
    return json;
  }

  /** A round's verdict, with the prices, excess supplies and steps of these chores. */
  static ObjectNode round(Snapshot run, Units units, int round, int[] chores) {
    Quote quote = run.quote(round);
    ObjectNode json = verdict(run.verdict(round));
    json.set("prices", Json.array(units.prices(quote.prices(), quote.level()), chores));
    json.set("excessSupplies", Json.array(run.excessSupply(round), chores));
    return json.set("steps", run.steps(round).map(steps -> Json.array(steps, chores)).orElse(null));
  }

  private static ObjectNode fault(Fault fault) {
    return Json.object()
        .put("label", fault.label())
        .put("fromRound", fault.fromRound())
        .put("untilRound", fault.untilRound())
        .put("cut", fault.isCut())
        .put("loss", fault.loss())
        .put("duplicate", fault.duplicate());
  }
}

package org.choremarket.internal.folder;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.DoubleStream;
import org.choremarket.internal.events.RoundJudged;
import org.choremarket.internal.events.RunStarted;
import org.choremarket.internal.events.Settings;
import org.choremarket.internal.events.Words;
import org.choremarket.internal.log.LogFormat;
import org.choremarket.internal.math.Units;
import org.choremarket.internal.protocol.Fields;
import org.choremarket.market.Agent;
import org.choremarket.market.Ces;
import org.choremarket.market.Market;
import org.choremarket.market.NestedCes;
import org.jspecify.annotations.Nullable;

/** The content of result.json. */
public final class ResultJson {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private ResultJson() {}

  public static ObjectNode of(Outcome outcome) {
    RunStarted start = outcome.start();
    RoundJudged verdict = outcome.last().verdict();
    ObjectNode result =
        JSON.objectNode()
            .put("formatVersion", LogFormat.VERSION)
            .put("id", start.run())
            .put("status", Words.of(outcome.end().status()))
            .put("reason", outcome.end().reason())
            .put("rounds", verdict.round())
            .put("epsilon", verdict.epsilon())
            .put("optimalityGap", verdict.optimalityGap())
            .put("digest", verdict.digest());
    result
        .putObject("market")
        .put("title", start.title())
        .put("agents", start.agents())
        .put("chores", start.chores());
    result.set("settings", settings(start.settings(), outcome.market()));
    result
        .put("signalsPerUpdate", outcome.signalsPerUpdate())
        .put("trialRounds", start.settings().step().trialRounds());
    outcome
        .promise()
        .ifPresent(
            promise ->
                result
                    .putObject("theory")
                    .put("smoothness", promise.constants().smoothness())
                    .put("beta", promise.constants().beta())
                    .put("roundsToNorm", finite(promise.roundsToNorm()))
                    .put("roundsToEquilibrium", finite(promise.roundsToEquilibrium())));
    result.set("messages", Fields.of(verdict.messages()));
    result
        .put("simulatedSeconds", verdict.simulatedSeconds())
        .put("roundSeconds", outcome.end().roundSeconds());
    outcome.warnings().forEach(result.putArray("warnings")::add);
    return result;
  }

  private static ObjectNode settings(Settings settings, Market market) {
    List<Double> rhos =
        market.agents().stream()
            .map(Agent::disutility)
            .map(
                disutility ->
                    disutility instanceof NestedCes nested
                        ? nested.rho()
                        : ((Ces) disutility).rho())
            .distinct()
            .toList();
    ObjectNode json =
        JSON.objectNode()
            .put("rho", rhos.size() == 1 ? rhos.get(0) : null)
            .setAll(Fields.of(settings));
    if (settings.startPrices().length > 0) {
      DoubleStream.of(Units.of(market).prices(settings.startPrices(), 1))
          .forEach(json.putArray("startPrices")::add);
    }
    ArrayNode faults = json.putArray("faults");
    settings.network().faults().forEach(fault -> faults.add(EventJson.tree(fault)));
    return json;
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }
}

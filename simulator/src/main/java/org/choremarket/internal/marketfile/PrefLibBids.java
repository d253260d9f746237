package org.choremarket.internal.marketfile;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.choremarket.internal.text.Display;

/** Reads PrefLib's categorical preferences: voters become agents, and alternatives chores. */
final class PrefLibBids {
  private static final Pattern SIGN =
      Pattern.compile(
          "(?im)^#\\h*(DATA TYPE\\h*:\\h*(cat|[st]o[ci]|wmd)\\b|NUMBER ALTERNATIVES\\h*:)");
  private static final Pattern EXTENSION = Pattern.compile("(?i)\\.(cat|[st]o[ci]|wmd)$");
  private static final Pattern KEY =
      Pattern.compile(
          "data type|number (alternatives|voters|categories)|(category|alternative) name \\d{1,7}");

  private final BidCosts bids;
  private final Findings findings;
  private final Map<String, String> headers = new HashMap<>();

  PrefLibBids(BidCosts bids, Findings findings) {
    this.bids = bids;
    this.findings = findings;
  }

  static boolean recognises(String fileName, String start) {
    return SIGN.matcher(start).find() || EXTENSION.matcher(fileName).find();
  }

  Draft read(String fileName, Rows lines) throws IOException {
    findings.form("PrefLib bids");
    Row line = lines.next();
    for (; line != null && line.cell(0).startsWith("#"); line = lines.next()) {
      readHeader(line);
    }
    checkType(fileName);
    int alternatives = count("alternatives", Limit.ALTERNATIVES);
    int declared = headers.containsKey("number voters") ? count("voters", Limit.VOTERS) : 0;
    Limit.CELLS.check((long) declared * alternatives, findings);
    double[] categories = categoryCosts();
    List<Ballot> ballots = new ArrayList<>();
    long voters = 0;
    for (; line != null; line = lines.next()) {
      if (!line.cell(0).startsWith("#")) {
        Optional<Ballot> ballot = Ballot.parse(line, alternatives, categories.length, findings);
        ballot.ifPresent(ballots::add);
        voters += ballot.map(Ballot::voters).orElse(0);
        Limit.VOTERS.check(voters, findings);
        Limit.CELLS.check(voters * alternatives, findings);
      }
    }
    findings.refuseIfFaulty();
    checkVoters(voters, declared);
    Draft draft =
        new Draft(voters(voters), chores(alternatives), costs(ballots, alternatives, categories));
    findings.refuseIfFaulty();
    return draft;
  }

  private void readHeader(Row line) {
    String[] parts = line.cell(0).substring(1).split(":", 2);
    String key = Label.key(parts[0]);
    if (parts.length == 2 && KEY.matcher(key).matches()) {
      if (headers.put(key, Row.trim(parts[1])) != null) {
        findings.fault(
            "line " + line.number(),
            "the header " + Findings.quote(parts[0].strip()) + " is repeated; keep one");
      }
      if (key.equals("number alternatives")) {
        count("alternatives", Limit.ALTERNATIVES);
      }
    }
  }

  private void checkType(String fileName) {
    Matcher extension = EXTENSION.matcher(fileName);
    String type =
        Label.key(headers.getOrDefault("data type", extension.find() ? extension.group(1) : "cat"));
    if (!type.equals("cat")) {
      throw findings.refusal(
          "it is a PrefLib file of type "
              + Findings.quote(type)
              + ", which gives no costs; use one of type cat, or a table of costs");
    }
  }

  private int count(String what, Limit limit) {
    String header = "# NUMBER " + what.toUpperCase(Locale.ROOT);
    double count = Numbers.plain(headers.getOrDefault("number " + what, ""));
    if (!(count >= 1 && count == Math.rint(count))) {
      throw findings.refusal(
          "the header "
              + header
              + " is missing or not a positive whole number; start the file with a line such as "
              + header
              + ": 3");
    }
    limit.check((long) count, findings);
    return (int) count;
  }

  private double[] categoryCosts() {
    long named = headers.keySet().stream().filter(key -> key.startsWith("category")).count();
    headers.putIfAbsent("number categories", Long.toString(named));
    double[] costs = new double[count("categories", Limit.CATEGORIES)];
    for (int k = 0; k < costs.length; k++) {
      String name = name("Category", k);
      costs[k] = bids.of(name);
      if (Double.isNaN(costs[k])) {
        findings.fault("category " + (k + 1), BidCosts.unknown(name));
      }
    }
    return costs;
  }

  private void checkVoters(long voters, int declared) {
    if (voters == 0) {
      throw findings.refusal("it has no bids; add lines such as 1: {1,2},{3}");
    }
    String mismatch =
        "header says " + Display.count(declared, "voter") + ", but the lines hold " + voters;
    if (voters < declared) {
      throw findings.refusal(
          "the " + mismatch + "; get the whole file, or correct # NUMBER VOTERS");
    }
    if (declared > 0 && voters > declared) {
      findings.note("The " + mismatch + ", and all were read");
    }
  }

  private Side voters(long count) {
    Side agents = new Side("agent", findings);
    for (long i = 1; i <= count; i++) {
      agents.add("Voter " + i, "");
    }
    return agents;
  }

  private Side chores(int count) {
    Side chores = new Side("alternative", findings);
    for (int j = 0; j < count; j++) {
      chores.add(name("Alternative", j), "alternative " + (j + 1));
    }
    return chores;
  }

  private String name(String kind, int index) {
    String name = headers.getOrDefault(Label.key(kind) + " name " + (index + 1), "");
    return name.isEmpty() ? kind + " " + (index + 1) : name;
  }

  /** PrefLib leaves a paper out of all of a reviewer's categories where they have a conflict. */
  private double[][] costs(List<Ballot> ballots, int alternatives, double[] categories) {
    List<double[]> rows = new ArrayList<>();
    for (Ballot ballot : ballots) {
      double[] row = new double[alternatives];
      int missing = alternatives - Stream.of(ballot.groups()).mapToInt(group -> group.length).sum();
      if (missing > 0) {
        double cost = Double.isNaN(bids.missing()) ? bids.of("conflict") : bids.missing();
        bids.countMissing((long) missing * ballot.voters(), cost);
        Arrays.fill(row, cost);
      }
      for (int k = 0; k < categories.length; k++) {
        for (int j : ballot.groups()[k]) {
          row[j] = categories[k];
        }
      }
      rows.addAll(Collections.nCopies(ballot.voters(), row));
    }
    return rows.toArray(double[][]::new);
  }
}

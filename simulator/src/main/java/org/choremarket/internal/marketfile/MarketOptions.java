package org.choremarket.internal.marketfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.choremarket.internal.text.BadInput;
import org.choremarket.market.Chore;
import picocli.CommandLine.Option;

/** The options that say how to read a market file. */
public final class MarketOptions {
  @Option(names = "--bid-cost", paramLabel = "WORD=COST", description = "The cost of a bid word.")
  private Map<String, Double> bidCosts = new LinkedHashMap<>();

  /** The options that were set, as command-line words. */
  public List<String> arguments() {
    return bidCosts.entrySet().stream().map(bid -> "--bid-cost=" + bid).toList();
  }

  /** Reads a file, or standard input for "-". */
  public MarketFile read(String path) {
    try (InputStream in = path.equals("-") ? System.in : Files.newInputStream(Path.of(path))) {
      String text = new String(in.readAllBytes(), UTF_8);
      String title = new File(path).getName();
      return path.endsWith(".cat") ? bids(title, text) : table(title, text);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInput(path + " cannot be read: " + e, e);
    }
  }

  private static MarketFile table(String title, String text) throws IOException {
    List<CSVRecord> rows = CSVParser.parse(text, CSVFormat.DEFAULT).getRecords();
    List<String> header = rows.get(0).toList();
    int[] columns =
        IntStream.range(1, header.size())
            .filter(j -> !Set.of("budget", "rho").contains(header.get(j)))
            .toArray();
    double[] supplies = DoubleStream.generate(() -> 1).limit(columns.length).toArray();
    List<MarketFile.Entry> agents = new ArrayList<>();
    for (CSVRecord row : rows.subList(1, rows.size())) {
      double[] costs =
          Arrays.stream(columns).mapToDouble(j -> Double.parseDouble(row.get(j))).toArray();
      if (row.get(0).equals("supply")) {
        supplies = costs;
      } else {
        agents.add(
            new MarketFile.Entry(
                row.get(0),
                cell(row, header.indexOf("budget"), 1),
                cell(row, header.indexOf("rho"), Double.NaN),
                costs));
      }
    }
    List<Chore> chores = new ArrayList<>();
    for (int j = 0; j < columns.length; j++) {
      chores.add(new Chore(header.get(columns[j]), supplies[j]));
    }
    return new MarketFile(title, agents, chores);
  }

  private static double cell(CSVRecord row, int column, double absent) {
    return column < 0 ? absent : Double.parseDouble(row.get(column));
  }

  private MarketFile bids(String title, String text) {
    Map<String, Double> words =
        new HashMap<>(
            Map.of("yes", 1.0, "maybe", 3.0, "no answer", 5.0, "no", 7.0, "conflict", 1401.0));
    words.putAll(bidCosts);
    List<String> categories = all("# CATEGORY NAME \\d+: (.*)", text);
    List<Chore> chores =
        all("# ALTERNATIVE NAME \\d+: (.*)", text).stream()
            .map(name -> new Chore(name, 1))
            .toList();
    List<MarketFile.Entry> agents = new ArrayList<>();
    for (String line : all("(?m)^1:(.*)", text)) {
      double[] costs = new double[chores.size()];
      Arrays.fill(costs, requireNonNull(words.get("conflict")));
      List<String> groups = all("(\\{[^}]*}|\\d+)", line);
      for (int k = 0; k < groups.size(); k++) {
        for (String chore : all("(\\d+)", groups.get(k))) {
          costs[Integer.parseInt(chore) - 1] =
              requireNonNull(words.get(categories.get(k).toLowerCase(Locale.ROOT)));
        }
      }
      agents.add(new MarketFile.Entry("Voter " + (agents.size() + 1), 1, Double.NaN, costs));
    }
    return new MarketFile(title, agents, chores);
  }

  private static List<String> all(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }
}

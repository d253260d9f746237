package org.choremarket.internal.marketfile;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a market file. */
public final class MarketOptions {
  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, by name or number (default: the first with a table).")
  @Nullable String sheet;

  @Option(
      names = "--transpose",
      description = "The file has a row for each chore and a column for each agent.")
  boolean transpose;

  @Option(
      names = "--bid-cost",
      paramLabel = "WORD=COST",
      description =
          "The cost of a bid word; repeatable (default: yes=1, maybe=3, 'no answer=5', no=7, conflict=1401).")
  Map<String, String> bidCosts = new LinkedHashMap<>();

  @Option(
      names = "--missing-cost",
      paramLabel = "COST|WORD",
      description =
          "The cost of a pair that the file leaves out (default: an error, but conflict in a .cat file).")
  @Nullable String missingCost;

  @Option(
      names = "--group-rho",
      paramLabel = "RHO",
      description = "The rho within each group of chores, for a file with a group row.")
  @Nullable Double groupRho;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The file's encoding, such as windows-1250 (default: detected).")
  @Nullable String encoding;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where a number such as 1,250 leaves it in doubt.")
  @Nullable String decimal;

  @Option(
      names = "--header-row",
      paramLabel = "N",
      description = "The row that names the columns (default: detected).")
  @Nullable Integer headerRow;

  @Option(
      names = "--ignore-column",
      paramLabel = "NAME",
      description = "A column to leave out; repeatable.")
  List<String> ignoredColumns = new ArrayList<>();

  @Option(
      names = "--ignore-row",
      paramLabel = "NAME",
      description = "A row to leave out; repeatable.")
  List<String> ignoredRows = new ArrayList<>();

  /** Reads a file, or standard input for "-". Throws {@link BadInput} if it holds no market. */
  public MarketFile read(String path) {
    return new MarketReader(path, this).read();
  }

  /** The options that were set, as command-line words. */
  public List<String> arguments() {
    List<String> words = new ArrayList<>();
    BiConsumer<String, @Nullable Object> add =
        (option, value) -> {
          if (value != null) {
            words.add(option + "=" + value);
          }
        };
    add.accept("--sheet", sheet);
    if (transpose) {
      words.add("--transpose");
    }
    bidCosts.forEach((word, cost) -> add.accept("--bid-cost", word + "=" + cost));
    add.accept("--missing-cost", missingCost);
    add.accept("--group-rho", groupRho);
    add.accept("--encoding", encoding);
    add.accept("--decimal", decimal);
    add.accept("--header-row", headerRow);
    ignoredColumns.forEach(name -> add.accept("--ignore-column", name));
    ignoredRows.forEach(name -> add.accept("--ignore-row", name));
    return words;
  }
}

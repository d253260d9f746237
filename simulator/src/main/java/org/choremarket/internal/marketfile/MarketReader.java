package org.choremarket.internal.marketfile;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.choremarket.internal.text.BadInput;

/** Tells a file's form from its content, and hands it to the reader of that form. */
final class MarketReader {
  private static final Set<String> TABLE_OPTIONS =
      Set.of("--transpose", "--decimal", "--header-row", "--ignore-column", "--ignore-row");

  private final String path;
  private final MarketOptions options;
  private final Findings findings;
  private final BidCosts bids;

  MarketReader(String path, MarketOptions options) {
    this.path = path;
    this.options = options;
    findings = new Findings(path.equals("-") ? "standard input" : path);
    bids = new BidCosts(options, findings);
  }

  MarketFile read() {
    try (Source source = Source.open(path, findings)) {
      Draft draft = source.isZip() ? workbook(source) : text(source);
      bids.noteUse();
      return new MarketFile(source.title(), findings.notes(), draft, groupRho(draft));
    } catch (NoSuchFileException e) {
      throw findings.refusal("there is no such file; check the name and the folder");
    } catch (AccessDeniedException e) {
      throw findings.refusal("permission to read it is denied; check the file's permissions");
    } catch (IOException e) {
      throw findings.refusal("it cannot be read: " + e.getMessage());
    }
  }

  private Draft workbook(Source source) throws IOException {
    try (SheetRows rows = SheetRows.open(source.file(), options.sheet, findings)) {
      return table(rows, '.');
    }
  }

  private Draft text(Source source) throws IOException {
    refuseOptions(Set.of("--sheet"), "an .xlsx workbook");
    Text text = Text.of(source, options.encoding, findings);
    if (PrefLibBids.recognises(source.title(), text.start())) {
      refuseOptions(TABLE_OPTIONS, "a table");
      try (Rows lines = CsvRows.lines(text, findings)) {
        return new PrefLibBids(bids, findings).read(source.title(), lines);
      }
    }
    Separator separator = Separator.of(text, findings);
    findings.form(separator.noun() + "-separated " + text.charset().name());
    if (Files.size(source.file()) > Limit.CELLS.most()) {
      // Otherwise the heap could fill before the limit is reached, and a larger one would not help.
      try (CsvRows rows = CsvRows.open(text, separator.character(), findings)) {
        rows.checkLimits();
      }
    }
    try (Rows rows = CsvRows.open(text, separator.character(), findings)) {
      return table(rows, separator == Separator.SEMICOLON ? ',' : '.');
    }
  }

  private Draft table(Rows rows, char usualDecimalMark) throws IOException {
    Grid grid = new Grid(rows, options, bids, findings);
    Numbers numbers = new Numbers(options.decimal, usualDecimalMark, findings);
    Cells cells = new Cells(numbers, bids, findings);
    Optional<LongForm.Layout> layout = LongForm.layout(grid, options.transpose);
    Draft draft =
        layout.isPresent()
            ? new LongForm(grid, layout.get(), cells, findings).read()
            : new WideForm(grid, options.transpose, cells, findings).read();
    numbers.settleDecimalMark();
    findings.refuseIfFaulty();
    return draft;
  }

  private void refuseOptions(Set<String> names, String form) {
    for (String argument : options.arguments()) {
      String name = argument.split("=", 2)[0];
      if (names.contains(name)) {
        throw findings.refusal(name + " is for " + form + ", which this is not; leave it out");
      }
    }
  }

  private OptionalDouble groupRho(Draft draft) {
    Double rho = options.groupRho;
    boolean grouped = draft.chores().has(Trait.GROUP);
    if (rho == null) {
      if (grouped) {
        throw findings.refusal(
            "it puts the chores in groups; give the rho within a group with --group-rho");
      }
      return OptionalDouble.empty();
    }
    if (!grouped) {
      throw findings.refusal(
          "--group-rho needs groups of chores; add a row named \"group\" with a label for each chore");
    }
    if (!(rho > 1 && Double.isFinite(rho))) {
      throw new BadInput("--group-rho is " + rho + ", but it must be a number above 1");
    }
    return OptionalDouble.of(rho);
  }
}

package org.choremarket.internal.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.choremarket.internal.events.Words;
import org.choremarket.internal.experiment.Design;
import org.choremarket.internal.experiment.Experiment;
import org.choremarket.internal.experiment.Family;
import org.choremarket.internal.experiment.Instance;
import org.choremarket.internal.text.BadInput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Repeat the paper's experiments, with our default beside its two dynamics.",
    footer = {
      "",
      "Examples:",
      "  choremarket experiment --quick --out quick",
      "  choremarket experiment --preflib 00037-00000003.cat --out paper",
      "  choremarket experiment --only small --markets my-markets --out mine",
      "",
      "Exit codes: 0 every run was played, converged or not; 1 interrupted."
    })
final class ExperimentCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private StudyOptions study;

  @Option(names = "--quick", description = "Play fewer and smaller markets, in seconds.")
  private boolean quick;

  @Option(
      names = "--preflib",
      paramLabel = "FILE",
      description =
          "The bids to sample, such as PrefLib's 00037-00000003.cat (default: skip aamas).")
  private @Nullable String preflib;

  @Option(
      names = "--markets",
      paramLabel = "DIR",
      description = "A folder of your own market files, in place of the synthetic small ones.")
  private @Nullable Path markets;

  @Option(
      names = "--only",
      paramLabel = "FAMILY",
      split = ",",
      converter = Parsers.FamilyWord.class,
      description = "Some of small, aamas, truncated-normal and lognormal (default: all).")
  private Set<Family> only = new TreeSet<>();

  @Option(
      names = "--max-rounds",
      paramLabel = "N",
      converter = Parsers.PositiveCount.class,
      description = "The round limit (default: 25000 for small markets, and 10000 for others).")
  private @Nullable Integer maxRounds;

  ExperimentCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = study.folder();
    Design design = quick ? Design.QUICK : Design.PAPER;
    List<Instance> instances = new ArrayList<>();
    for (Family family : Family.values()) {
      if (only.isEmpty() || only.contains(family)) {
        instances.addAll(
            switch (family) {
              case SMALL -> small(design);
              case AAMAS -> bids(design);
              case TRUNCATED_NORMAL, LOGNORMAL -> design.large(family);
            });
      } else if ((family == Family.SMALL && markets != null)
          || (family == Family.AAMAS && preflib != null)) {
        throw new BadInput(
            "--only leaves out "
                + Words.of(family)
                + ", so the markets given for it would not be played; add it");
      }
    }
    Experiment experiment =
        new Experiment(
            instances, family -> Objects.requireNonNullElse(maxRounds, family.roundLimit()));
    Experiment.Report report = experiment.play(study.begin(terminal), folder, terminal.out());
    return study.finish(terminal, report.figures(), report.finished(), experiment.runs());
  }

  private List<Instance> small(Design design) throws IOException {
    if (markets != null) {
      return Design.own(markets, terminal::readMarket);
    }
    terminal.note(
        "The small markets are synthetic, since Spliddit's are not public; --markets takes your own.");
    return design.small();
  }

  private List<Instance> bids(Design design) {
    if (preflib != null) {
      return design.bids(terminal.readMarket(preflib));
    }
    String need =
        "aamas needs real bids; give --preflib a file such as PrefLib's 00037-00000003.cat";
    if (only.contains(Family.AAMAS)) {
      throw new BadInput(need);
    }
    terminal.note("Skipping a part: " + need + ".");
    return List.of();
  }
}

package org.choremarket.internal.experiment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.choremarket.internal.events.Words;
import org.choremarket.internal.generate.CostTable;
import org.choremarket.internal.generate.ReviewerBids;
import org.choremarket.internal.generate.Synthetic;
import org.choremarket.internal.marketfile.MarketFile;
import org.choremarket.internal.text.BadInput;

/**
 * Which markets the experiment plays.
 *
 * @param smallSeeds how many small markets to draw
 * @param bidSeeds how many samples of the bids to take
 * @param largeSeeds how many large markets to draw, of each size and distribution
 * @param largeChores their numbers of chores
 */
public record Design(
    int smallSeeds, int bidSeeds, int largeSeeds, int largeAgents, List<Integer> largeChores) {
  public static final Design PAPER = new Design(670, 10, 20, 100, List.of(500, 1000, 2000));
  public static final Design QUICK = new Design(20, 2, 2, 20, List.of(50, 100));

  public List<Instance> small() {
    return seeded(Family.SMALL, "synthetic", "", smallSeeds, Synthetic::small);
  }

  public List<Instance> bids(MarketFile file) {
    ReviewerBids bids = new ReviewerBids(file);
    return seeded(
        Family.AAMAS,
        file.title(),
        " --preflib " + file.title(),
        bidSeeds,
        seed -> bids.sample(ReviewerBids.REVIEWERS, ReviewerBids.PAPERS, 0, seed));
  }

  /** Takes {@link Family#LOGNORMAL} or {@link Family#TRUNCATED_NORMAL}. */
  public List<Instance> large(Family family) {
    List<Instance> all = new ArrayList<>();
    for (int chores : largeChores) {
      all.addAll(
          seeded(
              family,
              largeAgents + " × " + chores,
              " --agents " + largeAgents + " --chores " + chores,
              largeSeeds,
              seed ->
                  family == Family.LOGNORMAL
                      ? Synthetic.lognormal(largeAgents, chores, seed)
                      : Synthetic.truncatedNormal(largeAgents, chores, seed)));
    }
    return all;
  }

  /** The user's own markets, in place of the small ones: every file that is not hidden. */
  public static List<Instance> own(Path folder, Function<String, MarketFile> read)
      throws IOException {
    if (!Files.isDirectory(folder)) {
      throw new BadInput(folder + " is not a folder; give --markets a folder of market files");
    }
    try (Stream<Path> files = Files.list(folder)) {
      List<Instance> markets =
          files
              .filter(Files::isRegularFile)
              .filter(file -> !file.getFileName().toString().startsWith("."))
              .sorted()
              .map(file -> read.apply(file.toString()))
              .map(file -> new Instance(Family.SMALL, "own", file.title(), file::market))
              .toList();
      if (markets.isEmpty()) {
        throw new BadInput(folder + " holds no files; give --markets a folder of market files");
      }
      return markets;
    }
  }

  private static List<Instance> seeded(
      Family family, String group, String options, int seeds, LongFunction<CostTable> draw) {
    return LongStream.rangeClosed(1, seeds)
        .mapToObj(
            seed ->
                new Instance(
                    family,
                    group,
                    Words.of(family) + options + " --seed " + seed,
                    rho -> draw.apply(seed).market(rho)))
        .toList();
  }
}

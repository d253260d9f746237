package org.choremarket.internal.avro;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaFormatter;
import org.choremarket.internal.events.Event;
import org.junit.jupiter.api.Test;

/** Holds the events to the schemas under avro/, which has one folder for each released version. */
class CommittedSchemasTest {
  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  private static Schema read(Path file) throws IOException {
    return new Schema.Parser().parse(file.toFile());
  }

  @Test
  void theEventsCanReadEveryCommittedVersion() throws IOException {
    Schema current = Schema.createUnion(EventCodec.TYPES.stream().map(EventCodec::schema).toList());
    for (Path version : list(Path.of("avro"))) {
      assertThat(list(version)).isNotEmpty();
      for (Path file : list(version)) {
        assertThat(
                SchemaCompatibility.checkReaderWriterCompatibility(current, read(file))
                    .getResult()
                    .getIncompatibilities())
            .as("%s", file)
            .isEmpty();
      }
    }
  }

  @Test
  void theNewestCommittedVersionIsTheCurrentOne() throws IOException {
    Path generated = Files.createDirectories(Path.of("target", "avro"));
    for (Class<? extends Event> type : EventCodec.TYPES) {
      Files.writeString(
          generated.resolve(type.getSimpleName() + ".avsc"),
          SchemaFormatter.format("json/pretty", EventCodec.schema(type)) + "\n");
    }
    List<Path> versions = list(Path.of("avro"));
    for (Path file : list(generated)) {
      assertThat(versions.get(versions.size() - 1).resolve(file.getFileName()))
          .as("after changing an event, copy %s to a new folder under avro/", generated)
          .hasSameTextualContentAs(file);
    }
  }
}

package org.choremarket.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.choremarket.internal.Cli;
import org.choremarket.internal.Program;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FiguresIT {
  /** Java takes its fonts from fontconfig on Linux, and this configuration lists none. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void withoutFontsTheCsvIsStillWritten(@TempDir Path folder) throws IOException {
    Path config = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig/>");
    Map<String, String> bare =
        Map.of("FONTCONFIG_FILE", config.toString(), "CHOREMARKET_OPTS", "-Duser.home=" + folder);

    Cli sweep =
        new Program(Program.LAUNCHER, folder, bare, "sweep", Cli.HOUSEHOLD, "--out", "out")
            .finish();

    assertThat(sweep.expect(0).err()).contains("no fonts").doesNotContain("Exception");
    assertThat(Written.column(folder.resolve("out/runs.csv"), "status"))
        .containsExactly("converged");
  }
}

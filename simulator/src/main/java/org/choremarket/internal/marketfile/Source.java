package org.choremarket.internal.marketfile;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.choremarket.internal.text.BadInput;

/**
 * A file's bytes, which can be read more than once. A pipe is copied to a temporary file for that.
 *
 * @param head the first bytes, one to a character
 */
record Source(String title, Path file, boolean temporary, String head) implements Closeable {
  private static final int HEAD_BYTES = 4096;

  static Source open(String path, Findings findings) throws IOException {
    if (path.equals("-")) {
      return copy("standard input", System.in, findings);
    }
    Path file;
    try {
      file = Path.of(path);
    } catch (InvalidPathException e) {
      throw findings.refusal(
          "this system cannot open a file of that name; use a UTF-8 locale, or give the file as standard input");
    }
    if (Files.isDirectory(file)) {
      throw findings.refusal("it is a folder; name a market file");
    }
    String title = String.valueOf(file.getFileName());
    if (!Files.isRegularFile(file)) {
      try (InputStream pipe = Files.newInputStream(file)) {
        return copy(title, pipe, findings);
      }
    }
    Limit.FILE_BYTES.check(Files.size(file), findings);
    return new Source(title, file, false, head(file));
  }

  boolean isZip() {
    return head.startsWith("PK\3\4");
  }

  @Override
  public void close() throws IOException {
    if (temporary) {
      Files.deleteIfExists(file);
    }
  }

  private static Source copy(String title, InputStream pipe, Findings findings) throws IOException {
    Path file = Files.createTempFile("choremarket-", ".input");
    file.toFile().deleteOnExit(); // For Ctrl-C while the pipe is still open.
    try (OutputStream out = Files.newOutputStream(file)) {
      byte[] buffer = new byte[1 << 16];
      long size = 0;
      for (int count = pipe.read(buffer); count >= 0; count = pipe.read(buffer)) {
        size += count;
        Limit.FILE_BYTES.check(size, findings);
        out.write(buffer, 0, count);
      }
    } catch (IOException | BadInput e) {
      Files.deleteIfExists(file);
      throw e;
    }
    return new Source(title, file, true, head(file));
  }

  private static String head(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
    }
  }
}

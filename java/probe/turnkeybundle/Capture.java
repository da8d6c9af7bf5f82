package turnkeybundle;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Saves the content of the libraries that were unpacked during the test, so that each can be compared
 * with the JAR's. A file is linked or copied. Of one that its loader has deleted, the memory is saved.
 */
final class Capture {
  /** How the names of the saved files begin. */
  static final String NAME = "captured-";

  /** How much of a Mach-O image is sure to be readable. Its header there has the UUID. */
  private static final int FIRST_PAGE = 4096;

  private final File sandbox = Unpacked.WAY_TO_SANDBOX;
  private final long startMillis;
  private final Map<String, List<String>> saved = new HashMap<>();
  private int count;
  private boolean hasOwnProc;

  /** A file that is not older than the report was written during the test. */
  Capture(Report report) {
    startMillis = report.startMillis;
  }

  /**
   * A line for each mapped file with its path. For one that was unpacked, a line for each piece
   * instead: the path, the piece's offset or "whole", and the file that holds it, with tabs between.
   */
  List<String> describeMapped() throws IOException {
    return describe(MappedFiles.byPath());
  }

  List<String> describe(Map<String, List<Mapping>> all) throws IOException {
    hasOwnProc = hasOwnProc(all);
    List<String> lines = new ArrayList<>();
    for (Map.Entry<String, List<Mapping>> each : all.entrySet()) {
      if (!saved.containsKey(each.getKey())) {
        saved.put(each.getKey(), save(each.getKey(), each.getValue()));
      }
      lines.addAll(saved.get(each.getKey()));
    }
    return lines;
  }

  private List<String> save(String path, List<Mapping> mappings) throws IOException {
    List<String> lines = new ArrayList<>();
    File file = new File(path);
    boolean isCode = false;
    for (Mapping mapping : mappings) {
      isCode |= mapping.mayBeCode();
    }
    // macOS keeps its own libraries in dyld's cache, where they have no file.
    boolean isDeleted = !file.exists() && !path.matches("/(usr/lib|System|dev)/.*");
    if (isCode && isDeleted) {
      for (Mapping mapping : mappings) {
        byte[] bytes = mapping.isConstant() ? read(mapping) : null;
        if (bytes != null) {
          lines.add(path + "\t" + mapping.offset + "\t" + Files.write(next().toPath(), bytes));
        }
      }
    } else if (isCode && (Unpacked.isInSandbox(path) || file.lastModified() >= startMillis)) {
      lines.add(path + "\twhole\t" + keep(file));
    }
    if (lines.isEmpty()) {
      lines.add(path);
    }
    return lines;
  }

  private File next() {
    return new File(sandbox, NAME + startMillis + "-" + count++);
  }

  /** Many loaders delete their file when the JVM exits. */
  private File keep(File file) throws IOException {
    File kept = next();
    try {
      Files.createLink(kept.toPath(), file.toPath());
    } catch (IOException | UnsupportedOperationException unlinkable) {
      Files.copy(file.toPath(), kept.toPath());
    }
    return kept;
  }

  /** Null where the memory cannot be read. */
  private byte[] read(Mapping mapping) {
    int size = mapping.size < 0 ? FIRST_PAGE : (int) Math.min(mapping.size, Integer.MAX_VALUE - 8);
    return hasOwnProc ? fromProc(mapping.address, size) : fromUnsafe(mapping.address, size);
  }

  /** Under an emulator, /proc/self/mem may be the emulator's own. Then the JVM's library is not where it is listed. */
  private static boolean hasOwnProc(Map<String, List<Mapping>> all) {
    for (Map.Entry<String, List<Mapping>> each : all.entrySet()) {
      if (each.getKey().endsWith("/libjava.so")) {
        byte[] magic = fromProc(each.getValue().get(0).address, 4);
        return magic != null && magic[1] == 'E' && magic[2] == 'L' && magic[3] == 'F';
      }
    }
    return false;
  }

  private static byte[] fromProc(long address, int size) {
    try (RandomAccessFile memory = new RandomAccessFile("/proc/self/mem", "r")) {
      byte[] bytes = new byte[size];
      memory.seek(address);
      memory.readFully(bytes);
      return bytes;
    } catch (IOException unreadable) {
      return null;
    }
  }

  private static byte[] fromUnsafe(long address, int size) {
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Method copy =
          type.getMethod("copyMemory", Object.class, long.class, Object.class, long.class, long.class);
      long base = type.getField("ARRAY_BYTE_BASE_OFFSET").getInt(null);
      byte[] bytes = new byte[size];
      copy.invoke(instance.get(null), null, address, bytes, base, (long) size);
      return bytes;
    } catch (ReflectiveOperationException | RuntimeException unavailable) {
      return null;
    }
  }
}

package turnkeybundle;

import java.io.DataInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the libraries that a main class took from places which users do not have: its working
 * directory, and the files and folders that its variables name.
 */
final class Borrowed {
  /** A file server's clock may be ahead of this machine's. */
  private static final long CLOCK_SLACK_MILLIS = 5000;

  private final long startMillis;
  private final File workingDirectory = real(new File(""));
  private final File runtime;
  private final Set<File> named = new HashSet<>();

  Borrowed(Report report, List<String> variables) {
    startMillis = report.startMillis;
    File home = real(new File(System.getProperty("java.home")));
    runtime = home.getName().equals("jre") ? home.getParentFile() : home;
    addWithChildren(workingDirectory);
    for (String name : variables) {
      // Windows divides a list at semicolons. The other systems' loaders do so at colons too.
      String separators = "[;" + File.pathSeparator + "]";
      for (String entry : System.getenv().getOrDefault(name, "").split(separators)) {
        addWithChildren(new File(entry));
      }
    }
  }

  /** Each child is resolved, since a library is often a link to a file elsewhere. */
  private void addWithChildren(File file) {
    if (!file.exists()) {
      return;
    }
    named.add(real(file));
    File[] children = file.listFiles();
    for (File child : children == null ? new File[0] : children) {
      named.add(real(child));
    }
  }

  List<String> among(Map<String, List<Mapping>> mapped) {
    List<String> found = new ArrayList<>();
    mapped.forEach(
        (path, mappings) -> {
          if (mappings.stream().anyMatch(Mapping::mayBeCode) && isBorrowed(new File(path))) {
            found.add(path);
          }
        });
    return found;
  }

  private boolean isBorrowed(File file) {
    if (Unpacked.isInSandbox(file.getPath()) || !isLibrary(file)) {
      return false;
    }
    File real = real(file);
    long written = file.lastModified();
    boolean wasUnpacked = written >= startMillis && written <= System.currentTimeMillis() + CLOCK_SLACK_MILLIS;
    return !wasUnpacked && !isBelow(runtime, real) && (isBelow(workingDirectory, real) || named.contains(real));
  }

  private static boolean isBelow(File folder, File file) {
    File parent = file.getParentFile();
    return parent != null && (parent.equals(folder) || isBelow(folder, parent));
  }

  /** ELF, PE, or thin or universal Mach-O. Native code may map a data file just as it would a library. */
  private static boolean isLibrary(File file) {
    try (DataInputStream stream = new DataInputStream(new FileInputStream(file))) {
      int magic = stream.readInt();
      return magic == 0x7f454c46 || magic >>> 16 == 0x4d5a || magic == 0xcffaedfe || magic == 0xcafebabe;
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static File real(File file) {
    try {
      return file.getCanonicalFile();
    } catch (IOException unresolved) {
      return file.getAbsoluteFile();
    }
  }
}

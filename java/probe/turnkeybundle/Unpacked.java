package turnkeybundle;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Finds the libraries that a loader has unpacked into the test's own folders. */
final class Unpacked {
  /** The empty folder of the sandbox. It is the working folder, unless a main class has one of its own. */
  private static final File EMPTY = new File(System.getProperty("turnkeybundle.empty", ""));

  /** Relative where it can be, which reads the same in any code page. */
  static final File WAY_TO_SANDBOX = EMPTY.getParent() == null ? new File("..") : EMPTY.getParentFile();

  /** Its random name tells its files, however the rest of a path is spelt. */
  private static final File SANDBOX = EMPTY.getAbsoluteFile().getParentFile();

  private static Collection<String> listed = new ArrayList<>();

  private Unpacked() {}

  /** A mapped file with one of the names, or null. Where the JVM cannot list those, one on disk will do. */
  static File findLoaded(List<String> names) throws IOException {
    if (names.isEmpty()) {
      return null;
    }
    // Listing is slow on Windows, and is asked for once for each DLL. What was loaded then still is.
    List<File> found = loadedByLastListing(names);
    if (found.isEmpty()) {
      listed = MappedFiles.list();
      found = listed.isEmpty() ? named(names, allFiles()) : loadedByLastListing(names);
    }
    return found.isEmpty() ? null : found.get(0);
  }

  private static List<File> loadedByLastListing(List<String> names) {
    List<File> found = named(names, listed);
    if (found.isEmpty() && MappedFiles.mayBeCutOff(listed)) {
      found = named(names, allFiles());
      found.removeIf(file -> !LockedDlls.isLocked(file));
    }
    return found;
  }

  private static List<File> named(List<String> names, Collection<String> paths) {
    Set<String> wanted = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    wanted.addAll(names);
    List<File> found = new ArrayList<>();
    for (String path : paths) {
      File file = new File(path.replace(" (deleted)", ""));
      if (wanted.contains(file.getName()) && isInSandbox(path)) {
        found.add(file);
      }
    }
    return found;
  }

  static List<String> allFiles() {
    List<String> paths = new ArrayList<>();
    addFiles(SANDBOX, paths);
    return paths;
  }

  static boolean isInSandbox(String path) {
    return path.toLowerCase(Locale.ROOT).contains(SANDBOX.getName().toLowerCase(Locale.ROOT));
  }

  private static void addFiles(File file, Collection<String> paths) {
    File[] children = file.listFiles();
    if (children == null) {
      paths.add(file.getPath());
      return;
    }
    for (File child : children) {
      addFiles(child, paths);
    }
  }
}

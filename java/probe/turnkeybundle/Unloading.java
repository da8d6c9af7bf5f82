package turnkeybundle;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** The JVM unloads a library with its class loader, even if a thread still runs its code. */
final class Unloading {
  private static final File THREADS = new File("/proc/self/task");
  /** The threads that HotSpot starts as it needs them. */
  private static final Pattern OF_JVM =
      Pattern.compile("(GC |G1 |C[12] |VM |CMS |[XZ][A-Z]|Shenandoah|JVMCI|Sweeper|Attach|(Runtime|Archive)Worker).*");
  /** Linux cuts a thread's name off there. */
  private static final int NAME_LENGTH = 15;

  private static final int COLLECTIONS = 4;
  private static final int PAUSE_MILLIS = 40;

  /** Null where the system does not list threads. */
  private final String[] earlier = System.getProperty("os.name").equals("Linux") ? THREADS.list() : null;

  /** Call it once nothing refers to the class loaders. A thread that is left behind ends the JVM, or makes this throw. */
  void check() throws IOException, InterruptedException {
    Set<String> started = nativeThreads();
    if (earlier != null && started.isEmpty()) {
      return;
    }
    boolean wasMapped = earlier != null && hasUnpackedLibrary();
    for (int round = 0; round < COLLECTIONS; round++) {
      System.gc();
      Thread.sleep(PAUSE_MILLIS);
    }
    started.retainAll(nativeThreads());
    if (wasMapped && !hasUnpackedLibrary() && !started.isEmpty()) {
      throw new IllegalStateException("a thread that native code started is still there");
    }
  }

  private static boolean hasUnpackedLibrary() throws IOException {
    for (String path : MappedFiles.list()) {
      if (Unpacked.isInSandbox(path)) {
        return true;
      }
    }
    return false;
  }

  /** The ids of the new threads that are neither Java's nor the JVM's. */
  private Set<String> nativeThreads() {
    Set<String> ids = new HashSet<>();
    String[] present = earlier == null ? null : THREADS.list();
    if (present == null) {
      return ids;
    }
    Set<String> javaNames = new HashSet<>();
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      String name = thread.getName();
      javaNames.add(name.substring(0, Math.min(name.length(), NAME_LENGTH)).trim());
    }
    for (String id : present) {
      String name = Arrays.asList(earlier).contains(id) ? null : nameOf(id);
      if (name != null && !javaNames.contains(name) && !OF_JVM.matcher(name).matches()) {
        ids.add(id);
      }
    }
    return ids;
  }

  /** Null if the thread has ended. */
  private static String nameOf(String id) {
    try {
      return new String(Files.readAllBytes(new File(THREADS, id + "/comm").toPath()), StandardCharsets.UTF_8).trim();
    } catch (IOException ended) {
      return null;
    }
  }
}

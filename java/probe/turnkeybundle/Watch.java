package turnkeybundle;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * {@code REPORT COMMAND VARIABLE...} runs a main class, and reports what it had mapped when it ends.
 * The file COMMAND has the class and then its arguments, with a zero byte between them. Each VARIABLE
 * is the name of one that the user has set.
 */
public final class Watch {
  private Watch() {}

  public static void main(String[] arguments) throws Throwable {
    Report report = new Report(arguments[0]);
    // Both read system properties, which the main class may change.
    Capture capture = new Capture(report);
    Borrowed borrowed = new Borrowed(report, Arrays.asList(arguments).subList(2, arguments.length));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> reportMapped(report, capture, borrowed)));
    // A thread that dies does not change the exit status.
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          System.err.print("Exception in thread \"" + thread.getName() + "\" ");
          failure.printStackTrace();
          if (failure instanceof LinkageError) {
            add(report, "failure", "its thread " + thread.getName() + " could not link");
          }
        });
    byte[] file = Files.readAllBytes(Paths.get(arguments[1]));
    String[] command = new String(file, StandardCharsets.UTF_8).split("\0", -1);
    try {
      start(Class.forName(command[0]), Arrays.copyOfRange(command, 1, command.length));
    } catch (InvocationTargetException failure) {
      throw failure.getCause();
    }
  }

  /** Since Java 25, main may also be an instance method, and may have no parameter. */
  private static void start(Class<?> type, String[] arguments) throws ReflectiveOperationException {
    Method main = mainOf(type);
    main.setAccessible(true);
    Object instance = null;
    if (!Modifier.isStatic(main.getModifiers())) {
      Constructor<?> constructor = type.getDeclaredConstructor();
      constructor.setAccessible(true);
      instance = constructor.newInstance();
    }
    main.invoke(instance, main.getParameterCount() == 0 ? new Object[0] : new Object[] {arguments});
  }

  private static Method mainOf(Class<?> type) throws NoSuchMethodException {
    for (Class<?>[] parameters : new Class<?>[][] {{String[].class}, {}}) {
      for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
        try {
          return owner.getDeclaredMethod("main", parameters);
        } catch (NoSuchMethodException absent) {
          continue;
        }
      }
    }
    throw new NoSuchMethodException(type.getName() + " has no main method");
  }

  private static void reportMapped(Report report, Capture capture, Borrowed borrowed) {
    try {
      Map<String, List<Mapping>> mapped = MappedFiles.byPath();
      for (String line : capture.describe(mapped)) {
        report.add("mapped", line);
      }
      for (String path : borrowed.among(mapped)) {
        report.add("borrowed", path);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static void add(Report report, String key, String value) {
    try {
      report.add(key, value);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}

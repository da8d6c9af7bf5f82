package turnkeybundle;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Takes the steps that src/smoke-test/jvm/steps.ts describes. Each line of the report names its step by number. */
final class Steps {
  private static final int MOST_CAUSES = 10;
  private static final int MOST_FRAMES = 60;

  /** The JVM logs every exception, so throwing this one marks in its log where a step begins. */
  private static final class Begin extends Exception {
    private static final long serialVersionUID = 1;

    Begin(int step) {
      super(Integer.toString(step));
    }
  }

  private final Report report;
  private final Capture capture;
  private final Unloading unloading = new Unloading();
  /** Each stays until the last step, so that no library is unloaded before. */
  private final List<ClassLoader> loaders = new ArrayList<>();

  private ClassLoader loader;
  private boolean hasFailed;

  Steps(Report report) throws IOException {
    this.report = report;
    capture = new Capture(report);
    use(Deployment.first(report));
  }

  void run(List<String> lines) throws IOException {
    for (int step = 0; step < lines.size(); step++) {
      report.add("begin", step, "");
      try {
        throw new Begin(step);
      } catch (Begin logged) {
        // Nothing more to do.
      }
      try {
        if (!take(step, Arrays.asList(lines.get(step).split("\t", -1)))) {
          report.add("stopped", step, "");
          return;
        }
      } catch (InvocationTargetException failure) {
        describe(step, failure.getCause());
      } catch (Throwable failure) {
        describe(step, failure);
      }
      report.add("end", step, "");
    }
  }

  /** False if the further steps need a fresh JVM. */
  private boolean take(int step, List<String> fields) throws Exception {
    switch (fields.get(0)) {
      case "initialize":
        Class.forName(fields.get(1), true, loader);
        return true;
      case "call":
        try {
          callAsUser(Class.forName(fields.get(1), false, loader), fields.get(2));
        } catch (InvocationTargetException failure) {
          if (!Boolean.parseBoolean(fields.get(3))) {
            throw failure;
          }
        }
        return true;
      case "load-copies":
        report.add("acted", step, "");
        for (String path : fields.subList(1, fields.size())) {
          report.add("loading", new File(path).getName());
          call("loadFile", new File(path).getCanonicalPath());
        }
        return true;
      case "load":
        String embedded = fields.get(3);
        if (!embedded.isEmpty() && Loaders.isPresent(embedded, loader)) {
          report.add("loader", "embedded");
        } else if (Loaders.hasOfficialLoader(loader)) {
          report.add("loader", "official");
        }
        if (Unpacked.findLoaded(fields.subList(4, fields.size())) != null) {
          return true;
        }
        // JNI_OnLoad could not find a class that has failed.
        if (hasFailed) {
          return false;
        }
        report.add("acted", step, "");
        call("load", fields.get(1), fields.get(2), embedded);
        return true;
      case "load-root":
        if (Loaders.isPresent(fields.get(1), loader) && Unpacked.findLoaded(fields.subList(3, 4)) == null) {
          report.add("acted", step, "");
          call("loadByName", fields.get(1), fields.get(2));
        }
        return true;
      case "open":
        File neighbour = Unpacked.findLoaded(fields.subList(2, fields.size()));
        if (neighbour != null && Unpacked.findLoaded(fields.subList(1, 2)) == null) {
          report.add("acted", step, "");
          System.load(new File(neighbour.getParentFile(), fields.get(1)).getPath());
        }
        return true;
      case "list-mapped":
        for (String line : capture.describeMapped()) {
          report.add("mapped", step, line);
        }
        return true;
      case "redeploy":
        use(Deployment.another(report));
        hasFailed = false;
        return true;
      case "unload":
        loaders.clear();
        use(ClassLoader.getSystemClassLoader());
        unloading.check();
        return true;
      case "signal":
        Signals.check(fields.get(1));
        return true;
      default:
        throw new IllegalArgumentException(fields.get(0));
    }
  }

  /** By reflection, since a library serves the class loader of the class that loads it. */
  private void call(String method, String... arguments) throws ReflectiveOperationException {
    Class<?>[] types = new Class<?>[arguments.length];
    Arrays.fill(types, String.class);
    Class.forName(Loaders.class.getName(), true, loader)
        .getMethod(method, types)
        .invoke(null, (Object[]) arguments);
  }

  private void use(ClassLoader next) {
    loader = next;
    loaders.add(next);
    Thread.currentThread().setContextClassLoader(next);
  }

  /** A constructor, a static method, or a method of a Kotlin object. */
  private static void callAsUser(Class<?> type, String name) throws ReflectiveOperationException {
    if (name.equals("<init>")) {
      type.getConstructor().newInstance();
      return;
    }
    Method method = type.getMethod(name);
    method.invoke(Modifier.isStatic(method.getModifiers()) ? null : type.getField("INSTANCE").get(null));
  }

  private void describe(int step, Throwable failure) throws IOException {
    hasFailed = true;
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++, cause = cause.getCause()) {
      String message = cause.getMessage() == null ? "" : cause.getMessage();
      String kind = cause instanceof LinkageError ? "link" : "other";
      report.add("thrown", step, kind + "\t" + cause.getClass().getName() + "\t" + message);
      StackTraceElement[] frames = cause.getStackTrace();
      for (int index = 0; index < Math.min(frames.length, MOST_FRAMES); index++) {
        StackTraceElement frame = frames[index];
        String place = frame.getClassName() + "\t" + frame.getMethodName();
        report.add("frame", step, depth + "\t" + place + "\t" + frame.isNativeMethod());
      }
    }
  }
}

package turnkeybundle;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;

/** Makes class loaders as a server does: each has the whole class path, and shares no class with another. */
final class Deployment {
  /** Set if the binding is kept off the system class path. */
  private static final String CLASS_PATH = System.getProperty("turnkeybundle.classPath");

  private Deployment() {}

  static ClassLoader first(Report report) throws IOException {
    return CLASS_PATH == null ? ClassLoader.getSystemClassLoader() : another(report);
  }

  static ClassLoader another(Report report) throws IOException {
    List<File> probe = filesOf(System.getProperty("java.class.path"));
    List<File> binding = CLASS_PATH == null ? new ArrayList<>() : filesOf(CLASS_PATH);
    if (Boolean.getBoolean("turnkeybundle.modules")) {
      try {
        ClassLoader loader = Modules.loaderFor(binding, new Recording(probe, report));
        report.add("modules", "");
        return loader;
      } catch (ReflectiveOperationException unresolved) {
        // The test was not given every module, so the class path has to do.
      }
    }
    probe.addAll(binding);
    return new Recording(probe, report);
  }

  private static List<File> filesOf(String classPath) {
    List<File> files = new ArrayList<>();
    for (String entry : classPath.split(File.pathSeparator)) {
      files.add(new File(entry));
    }
    return files;
  }

  /** Reports the resources that it lacks. Nothing else shows a loader that gives up in silence. */
  private static final class Recording extends URLClassLoader {
    static {
      registerAsParallelCapable();
    }

    private final Report report;

    Recording(List<File> files, Report report) throws IOException {
      super(urlsOf(files), ClassLoader.getSystemClassLoader().getParent());
      this.report = report;
    }

    private static URL[] urlsOf(List<File> files) throws IOException {
      URL[] urls = new URL[files.size()];
      for (int index = 0; index < urls.length; index++) {
        urls[index] = files.get(index).toURI().toURL();
      }
      return urls;
    }

    @Override
    public URL findResource(String name) {
      URL found = super.findResource(name);
      try {
        if (found == null) {
          report.add("absent", name);
        }
      } catch (IOException closed) {
        // A thread or a shutdown hook has asked after the last step.
      }
      return found;
    }
  }
}

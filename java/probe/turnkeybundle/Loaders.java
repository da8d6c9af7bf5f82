package turnkeybundle;

import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.util.function.Function;

/** Loads a bundle as an application does when the binding leaves that to it. */
public final class Loaders {
  private static final String SUPPORT = "tools.aqua.turnkey.support.";

  private Loaders() {}

  /** {@code embedded} is the class of the prefix's embedded loader, or empty. */
  public static void load(String prefix, String platform, String embedded) throws Throwable {
    Function<String, InputStream> resources = Loaders.class::getResourceAsStream;
    ClassLoader loader = Loaders.class.getClassLoader();
    try {
      // A platform's own JAR has an index, but the loader is in the JAR of classes.
      if (!embedded.isEmpty() && isPresent(embedded, loader)) {
        Class.forName(embedded).getMethod("load").invoke(null);
      } else if (hasOfficialLoader(loader)) {
        Class.forName(SUPPORT + "TurnKey")
            .getMethod("load", String.class, Function.class)
            .invoke(null, prefix, resources);
      } else {
        TurnKeyLayout.load("/" + prefix + "/" + platform + "/", resources);
      }
    } catch (InvocationTargetException failure) {
      throw failure.getCause();
    }
  }

  public static void loadByName(String embedded, String name) throws Throwable {
    try {
      Class.forName(embedded).getMethod("loadLibrary", String.class).invoke(null, name);
    } catch (InvocationTargetException failure) {
      throw failure.getCause();
    }
  }

  public static void loadFile(String path) {
    System.load(path);
  }

  /** The stand-in has no such class. */
  static boolean hasOfficialLoader(ClassLoader loader) {
    return isPresent(SUPPORT + "TurnKeyMetadata", loader);
  }

  static boolean isPresent(String className, ClassLoader loader) {
    return loader.getResource(className.replace('.', '/') + ".class") != null;
  }
}

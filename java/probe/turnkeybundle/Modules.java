package turnkeybundle;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** Puts JARs in a layer of modules, as the module path does. It uses reflection, since it is compiled for Java 8. */
final class Modules {
  private Modules() {}

  /** Throws if the JARs do not resolve. */
  static ClassLoader loaderFor(List<File> entries, ClassLoader parent)
      throws ReflectiveOperationException {
    Class<?> finderType = Class.forName("java.lang.module.ModuleFinder");
    Class<?> layerType = Class.forName("java.lang.ModuleLayer");
    Class<?> configurationType = Class.forName("java.lang.module.Configuration");

    List<Path> jars = new ArrayList<>();
    for (File entry : entries) {
      if (entry.isFile() || new File(entry, "module-info.class").isFile()) {
        jars.add(entry.toPath());
      }
    }
    Object finder = finderOf(finderType, jars);
    List<String> names = new ArrayList<>();
    for (Object reference : (Set<?>) get(finderType, finder, "findAll")) {
      Object descriptor = get(Class.forName("java.lang.module.ModuleReference"), reference, "descriptor");
      names.add((String) get(descriptor.getClass(), descriptor, "name"));
    }

    Object boot = get(layerType, null, "boot");
    Object configuration =
        configurationType
            .getMethod("resolve", finderType, finderType, Collection.class)
            .invoke(get(layerType, boot, "configuration"), finder, finderOf(finderType, new ArrayList<>()), names);
    Object controller =
        layerType
            .getMethod("defineModulesWithOneLoader", configurationType, List.class, ClassLoader.class)
            .invoke(null, configuration, Collections.singletonList(boot), parent);
    Object layer = get(controller.getClass(), controller, "layer");
    for (Object module : (Set<?>) get(layerType, layer, "modules")) {
      grantAccess(controller, module, (Set<?>) get(layerType, boot, "modules"));
    }
    return (ClassLoader) layerType.getMethod("findLoader", String.class).invoke(layer, names.get(0));
  }

  /** The probe may call any public method, and the module any native one. Resources stay hidden. */
  private static void grantAccess(Object controller, Object module, Set<?> ofJdk)
      throws ReflectiveOperationException {
    Class<?> moduleType = module.getClass();
    Object probe = get(Class.class, Modules.class, "getModule");
    for (Object name : (Set<?>) get(moduleType, module, "getPackages")) {
      controller
          .getClass()
          .getMethod("addExports", moduleType, String.class, moduleType)
          .invoke(controller, module, name, probe);
    }
    // With Java 17's class data archive, a layer misses what the JDK's modules require transitively.
    for (Object other : ofJdk) {
      controller.getClass().getMethod("addReads", moduleType, moduleType).invoke(controller, module, other);
    }
    try {
      controller.getClass().getMethod("enableNativeAccess", moduleType).invoke(controller, module);
    } catch (NoSuchMethodException olderJava) {
      // It restricts nothing.
    }
  }

  private static Object finderOf(Class<?> finderType, List<Path> paths) throws ReflectiveOperationException {
    return finderType.getMethod("of", Path[].class).invoke(null, (Object) paths.toArray(new Path[0]));
  }

  private static Object get(Class<?> type, Object target, String method) throws ReflectiveOperationException {
    return type.getMethod(method).invoke(target);
  }
}

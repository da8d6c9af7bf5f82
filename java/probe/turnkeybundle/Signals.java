package turnkeybundle;

/**
 * Tries the signals that the JVM relies on. A library may install handlers of its own, as long as they
 * pass the JVM's signals on.
 */
final class Signals {
  private static volatile int[] none;
  private static volatile int zero;

  private Signals() {}

  /** Ends the JVM or throws if the signal no longer works. */
  static void check(String signal) {
    if (signal.equals("SIGTERM")) {
      checkTermination();
      return;
    }
    try {
      // HotSpot lets the processor trap, and makes an exception of the signal.
      zero = signal.equals("SIGSEGV") ? none.length : 1 / zero;
    } catch (NullPointerException | ArithmeticException usual) {
      // The JVM got its signal.
    }
  }

  /** Raising it would end the test, so this looks at the handler. It leaves the signal ignored. */
  private static void checkTermination() {
    Object handler;
    try {
      Class<?> signalType = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      Object signal = signalType.getConstructor(String.class).newInstance("TERM");
      Object ignore = handlerType.getField("SIG_IGN").get(null);
      handler = signalType.getMethod("handle", signalType, handlerType).invoke(null, signal, ignore);
      if (handler == ignore || handler == handlerType.getField("SIG_DFL").get(null)) {
        return;
      }
    } catch (ReflectiveOperationException unavailable) {
      return;
    }
    if (String.valueOf(handler).matches(".*[.$]Native(Signal)?Handler@.*")) {
      throw new IllegalStateException("native code handles it");
    }
  }
}

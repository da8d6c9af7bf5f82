import fc from 'fast-check';
import { parseCrashLog } from '../../../src/smoke-test/jvm/crash-log.ts';

const logWith = (environment) => `#
# A fatal error has been detected by the Java Runtime Environment:

Native frames: (J=compiled Java code, j=interpreted, Vv=VM code, C=native code)
C  [liba.so+0x1105]  read_config+0xc
V  [libjvm.so+0x84e1a4]
j  a.A.answer()I+0
v  ~StubRoutines::call_stub
C  [libjli.so+0x4a20]

Java frames: (J=compiled Java code, j=interpreted, Vv=VM code)
j  a.A.answer()I+0
J 12 c1 a.A.main([Ljava/lang/String;)V (9 bytes) @ 0x00007f [0x00007f+0x0000000000000044]
v  ~StubRoutines::call_stub
j  jdk.internal.reflect.NativeMethodAccessorImpl.invoke0(Ljava/lang/reflect/Method;)Ljava/lang/Object;+0 java.base@17
j  turnkeybundle.Watch.main([Ljava/lang/String;)V+12

Environment Variables:
${environment}

Signal Handlers:
   SIGSEGV: javaSignalHandler in libjvm.so
`;

test.each(['\n', '\r\n'])("a crash log gives the user's frames, with the line end %j", (end) => {
  expect(parseCrashLog(logWith('PATH=/bin').replaceAll('\n', end))).toMatchObject({
    nativeFrames: ['[liba.so+0x1105] read_config+0xc', '[libjvm.so+0x84e1a4]'],
    javaFrames: ['a.A.answer', 'a.A.main'],
  });
});

test("no variable's value stays in it, even if that has several lines or the log is cut short", () => {
  const value = fc.array(fc.constantFrom('§', '\n', '=', ' ', '\r\n')).map((parts) => `§${parts.join('')}`);
  fc.assert(
    fc.property(value, value, fc.nat(), (first, second, cut) => {
      const log = logWith(`PATH=${first}\nUSERNAME=${second}`);
      const { text } = parseCrashLog(log);
      expect(text).toContain('PATH=(removed)\nUSERNAME=(removed)\n');
      expect(text).toContain('SIGSEGV: javaSignalHandler');
      expect(text + parseCrashLog(log.slice(0, log.indexOf('§') + (cut % 80))).text).not.toContain('§');
    }),
    { seed: 1, numRuns: 200 },
  );
});

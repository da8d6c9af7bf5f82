import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { projectRoot } from '../support/cache.ts';
import { run } from '../support/process.ts';

const PAGE = readFileSync(join(projectRoot, 'docs/own-build.md'), 'utf8');

/** The page's blocks of code in one language, which are what the builds get. */
export const blocksOf = (language) =>
  [...PAGE.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

export const JNA = 'net.java.dev.jna:jna:5.17.0';

export const BINDINGS = {
  jni: {
    release: 17,
    module: '',
    members: 'static { System.loadLibrary("example"); } public static native int answer();',
  },
  ffm: {
    release: 22,
    module: '',
    imports: 'import java.lang.foreign.*;',
    members: `private static final java.lang.invoke.MethodHandle ANSWER = Linker.nativeLinker().downcallHandle(
        SymbolLookup.libraryLookup(System.mapLibraryName("example"), Arena.global()).find("answer").orElseThrow(),
        FunctionDescriptor.of(ValueLayout.JAVA_INT));
      public static int answer() throws Throwable { return (int) ANSWER.invokeExact(); }`,
  },
  jna: {
    release: 17,
    dependency: JNA,
    imports: 'import com.sun.jna.*;',
    members: `public interface Functions extends Library { int answer(); }
      private static final Functions FUNCTIONS = Native.load("example", Functions.class);
      public static int answer() { return FUNCTIONS.answer(); }`,
  },
};

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

export const mainSources = ({ imports = '', members, module }, extra = '') => ({
  'src/main/java/com/example/Example.java': `package com.example; ${imports}
    public class Example { ${members} ${extra}
      public static void main(String[] args) throws Throwable { System.out.println(answer()); } }`,
  ...(module !== undefined && {
    'src/main/java/module-info.java': 'module com.example { exports com.example; }',
  }),
});

export const testSources = (answer) => ({
  'src/test/java/com/example/ExampleTest.java': `package com.example;
    public class ExampleTest {
      @org.junit.Test public void answers() throws Throwable { org.junit.Assert.assertEquals(${answer}, Example.answer()); } }`,
});

const FUNCTIONS = (value) =>
  `int answer(void) { return ${value}; } int Java_com_example_Example_answer(void) { return ${value}; }`;

const compile = (compiler, source, args, cwd) =>
  run(compiler, ['-shared', '-x', 'c', '-', '-x', 'none', ...args], { cwd, input: source });

/** The library has a dependency, which no loader finds without us. */
export function buildLibrary(folder, answer) {
  const cwd = join(folder, 'native/build');
  mkdirSync(cwd, { recursive: true });
  compile('gcc', `int base(void) { return ${answer}; }`, ['-fPIC', '-o', 'libbase.so'], cwd);
  compile(
    'gcc',
    `int base(void); ${FUNCTIONS('base()')}`,
    ['-fPIC', '-L.', '-lbase', '-o', 'libexample.so'],
    cwd,
  );
}

export function buildDll(cwd) {
  mkdirSync(cwd, { recursive: true });
  compile('x86_64-w64-mingw32-gcc', FUNCTIONS(42), ['-o', 'example.dll'], cwd);
}

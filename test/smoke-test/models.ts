// What the smoke test's stages read, made without a JVM.
import { join } from 'node:path';
import { withBundle } from '../../src/scan/open-bundle.ts';
import { projectRoot } from '../support/cache.ts';

/** The example for linux/amd64, in TurnKey's layout. */
export const example = await withBundle(
  join(projectRoot, 'test/fixtures/formats/result-1/bundle.jar'),
  (bundle) => bundle.scan('linux/amd64'),
);

const plain = example.classes.find(({ name }) => name === 'com/example/Example');

/** A class that loads nothing. */
export const classNamed = (name, more) => ({
  ...plain,
  name,
  references: [],
  loadsWhenInitialized: false,
  waysToLoad: [],
  loadCalls: [],
  loadsByPath: false,
  ...more,
});
export const loadingClass = (name) =>
  classNamed(name, {
    loadCalls: [{ ...plain.loadCalls[0], method: '<clinit>' }],
    loadsWhenInitialized: true,
  });
export const wayOf = (method, more) => ({
  method,
  length: 0,
  isDirect: true,
  isByPath: true,
  libraries: [],
  ...more,
});
export const classWithWays = (name, ...waysToLoad) => classNamed(name, { nativeMethods: [], waysToLoad });
export const classThatLoadsByPath = (name) => classNamed(name, { loadsByPath: true });
export const classThatUses = (name, used) => classNamed(name, { references: [used] });
export const classThatLooksUp = (name) => classNamed(name, { usesFfmOrJna: true });

export const jarOf = (...classes) => ({ ...example, classes });
export const ownLayoutOf = (...classes) => ({ ...example, classes, folders: [], loaders: [{ kind: 'own' }] });

/** A library of a JAR with its own loader. */
export const ownLibrary = (path, { needs = [], jniExports = [] } = {}) => ({
  name: path.split('/').at(-1),
  path,
  facts: { format: 'elf', jniExports, dependencies: needs.map((name) => ({ name, kind: 'required' })) },
});
export const withLibraries = (jar, ...libraries) => ({
  ...jar,
  folders: [{ layout: 'own', platform: 'linux/amd64', libraries }],
});

export const UNSATISFIED_LINK = 'java.lang.UnsatisfiedLinkError';
export const NO_CLASS = 'java.lang.NoClassDefFoundError';

/** A frame is written `a.B.method`, or `native a.B.method`. */
export const exception = (type, message = '', ...frames) => ({
  type,
  message,
  isLinkageError: /(Link|NoClassDefFound|Initializer|NoSuchMethod)Error$/.test(type),
  frames: frames.map((frame) => {
    const [, native, className, method] = /^(native )?(.*)\.(.*)$/.exec(frame);
    return { className, method, isNative: native !== undefined };
  }),
});

export const thrown = (...chain) => ({
  kind: 'thrown',
  text: `${chain[0].type}: ${chain[0].message}`,
  chain,
});
export const death = (kind, more) => ({ kind, text: `the JVM ended by a ${kind}`, chain: [], ...more });

export const UNBOUND = thrown(exception(UNSATISFIED_LINK, 'int a.A.f()', 'native a.A.f'));
export const FOLLOW_UP = thrown(exception(NO_CLASS, 'Could not initialize class a.A'));
export const MISSING_CLASS = thrown(exception(NO_CLASS, 'org/other/Logger'));
export const LINK_ERROR = thrown(exception(UNSATISFIED_LINK, 'liba.so: invalid ELF header'));
export const NO_DEVICE = thrown(exception('java.lang.IllegalStateException', 'no device'));

export const mappedWith = (...inside) => ({ inside, files: inside, unpacked: [], outside: [] });

export const resultOf = (step, more) => ({ step, hasActed: false, logged: [], ...more });
export const runOf = (results, more) => ({
  results,
  isComplete: true,
  output: '',
  registered: undefined,
  ...more,
});

/** A step in a word or two. */
export const nameOf = (step) =>
  step.kind === 'initialize'
    ? step.className
    : [step.kind, step.file ?? step.method ?? step.signal].filter(Boolean).join(' ');

import { REACH } from '../../src/binding/interpreter/conditions.ts';
import { onEachSystem } from '../../src/binding/reach.ts';
import { withLibrarySeverity } from '../../src/rules/library-severity.ts';
import { optionalLibrariesOf } from '../../src/scan/optional-libraries.ts';
import { classNamed, ownLayoutOf, ownLibrary, withLibraries } from '../smoke-test/models.ts';

const jni = (path, owner = 'A', needs = []) => ownLibrary(path, { jniExports: [`Java_${owner}_f`], needs });
const mention = (text, reach, more) => ({ text, reaches: onEachSystem(() => REACH[reach]), ...more });
const served = (name, more) =>
  classNamed(name, { nativeMethods: [{ owner: name, name: 'f', descriptor: '()V' }], ...more });
const jarOf = (libraries, more) => ({ ...withLibraries(ownLayoutOf(), ...libraries), mentions: [], ...more });

const PAIR = [jni('x/libcalc.so'), jni('x/libcalc-usb.so')];
const TWO = [jni('x/libcalc.so'), jni('x/libgpu.so', 'B')];

test.each([
  ['the only one', [jni('libcalc.so')], { mentions: [mention('calc', 'sometimes')] }, []],
  ['two that each have functions of their own', TWO, {}, []],
  ['a special build beside the plain one', PAIR, {}, ['libcalc-usb.so']],
  [
    'a special build that is the default',
    PAIR,
    { mentions: [mention('/x/libcalc.so', 'sometimes'), mention('calc-usb', 'always')] },
    ['libcalc.so'],
  ],
  [
    'one that is loaded under a condition',
    TWO,
    { mentions: [mention('calc', 'always'), mention('gpu', 'sometimes')] },
    ['libgpu.so'],
  ],
  [
    'the one with most functions, however uncertain',
    [jni('libflavor.so'), ownLibrary('libcalc.so', { jniExports: ['Java_B_f', 'Java_B_g'] })],
    { mentions: [mention('flavor', 'always'), mention('calc', 'sometimes')] },
    [],
  ],
  [
    'one whose failure is caught',
    TWO,
    { mentions: [mention('calc', 'always'), mention('gpu', 'always', { isCaught: true })] },
    ['libgpu.so'],
  ],
  [
    'one whose classes the JAR does without',
    TWO,
    { classes: [served('A'), served('B', { isDispensable: true })] },
    ['libgpu.so'],
  ],
  [
    'two whose classes the JAR does without',
    TWO,
    { classes: ['A', 'B'].map((name) => served(name, { isDispensable: true })) },
    [],
  ],
  [
    'a plug-in, with what only it needs',
    [
      jni('libcalc.so', 'A', ['libcore.so']),
      ownLibrary('libcuda.so', { needs: ['libcore.so', 'libblas.so'] }),
      ownLibrary('libcore.so'),
      ownLibrary('libblas.so'),
    ],
    {},
    ['libcuda.so', 'libblas.so'],
  ],
  [
    'one that an initializer always loads',
    [jni('libcalc.so'), ownLibrary('libcore.so')],
    { mentions: [mention('core', 'always', { isInInitializer: true })] },
    [],
  ],
])('optional among %s', (_, libraries, more, expected) => {
  expect([...optionalLibrariesOf(jarOf(libraries, more))].map(({ name }) => name)).toEqual(expected);
});

test("an error in an optional library is a warning, unless it breaks the user's limit or the baseline had the library", () => {
  const jar = jarOf(PAIR);
  const severityOf = (path, rule, baseline) =>
    withLibrarySeverity([{ severity: 'error', rule, path }], jar, baseline)[0].severity;
  expect([
    severityOf('x/libcalc-usb.so', 'missing-dependency'),
    severityOf('x/libcalc.so', 'missing-dependency'),
    severityOf('x/libcalc-usb.so', 'glibc-floor'),
    severityOf('x/libcalc-usb.so', 'missing-dependency', jar),
  ]).toEqual(['warning', 'error', 'error', 'error']);
});

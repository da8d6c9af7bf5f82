import { bindingOf } from '../../src/binding/binding.ts';
import { compilersOf, SOURCES } from '../fixtures/binding/build.ts';
import { classesOf, inWords, simpleNameOf, textOf } from './fixtures.ts';

const phrase = (...parts) => parts.filter(Boolean).join('');

/** For each folder of sources, what a binding says in the words of their comments. */
const FACTS = {
  reach: ({ classes }) =>
    classes.flatMap(({ nativeMethods }) =>
      nativeMethods.map(({ name, reaches }) => `${name}: ${inWords(reaches)}`),
    ),

  loads: ({ classes }) =>
    classes
      .flatMap(({ loadCalls }) => loadCalls)
      .map((call) =>
        phrase(
          call.argument ?? '?',
          call.isDefault && ' by default',
          call.callee !== 'System.loadLibrary' && ` by ${call.callee}`,
          call.method === undefined && ' as a reference',
          call.requiredBy && `, required by ${call.requiredBy}`,
          call.isCaught && ', caught',
          call.skipSwitch && `, unless ${call.skipSwitch}`,
        ),
      ),

  functions: ({ wanted, possibleNames }) => [
    ...wanted.flatMap(({ className, how, libraries, usesDefaultLookup, functions }) => [
      phrase(
        `${simpleNameOf(className)} ${how}`,
        libraries.length > 0 && ` in ${libraries.toSorted().join(' ')}`,
        usesDefaultLookup && ' and the C library',
      ),
      ...functions.map(({ name, reaches }) => `${name}: ${inWords(reaches)}`),
    ]),
    ...(possibleNames ? ['some names are computed'] : []),
  ],

  ways: ({ classes }) =>
    classes.flatMap(({ name, waysToLoad }) =>
      waysToLoad.map(({ method, length, libraries }) =>
        phrase(`${simpleNameOf(name)}.${method} ${length}`, libraries.length > 0 && ` for ${libraries}`),
      ),
    ),

  early: ({ classes }) =>
    classes.flatMap(({ name, earlyCall }) =>
      earlyCall ? `${simpleNameOf(name)}.${earlyCall.method} calls ${earlyCall.native.name}` : [],
    ),

  classes: ({ classes }) =>
    classes.flatMap(({ name, isDispensable, isGuarded, loadsWhenInitialized }) =>
      [
        isDispensable && 'is dispensable',
        isGuarded && 'is guarded',
        loadsWhenInitialized && 'loads when initialized',
      ]
        .filter(Boolean)
        .map((fact) => `${simpleNameOf(name)} ${fact}`),
    ),
};

/** In reach/, a comment is about the method on its line. */
const commentsIn = (source) =>
  [...textOf(source).matchAll(/^(.*)\/\/ => (.*)$/gm)].flatMap(([, code, facts]) =>
    source.startsWith('reach/') ? `${/(\w+)\(/.exec(code)[1]}: ${facts}` : facts.split('; '),
  );

const scenarios = ['javac', 'ecj-22', 'kotlinc', 'ecj'].flatMap((compiler) =>
  SOURCES.filter((source) => compilersOf(source).includes(compiler)).map((source) => [source, compiler]),
);

test.each(scenarios)('%s, compiled by %s', (source, compiler) => {
  const binding = bindingOf(classesOf(source, compiler));
  expect(binding.classes).not.toEqual([]);
  expect(FACTS[source.split('/')[0]](binding).sort()).toEqual(commentsIn(source).sort());
});

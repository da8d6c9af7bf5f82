// Decides what to try, one thing after the other, until the binding has loaded its libraries.
import type { ClassSummary } from '../binding/class-summary.ts';
import { CONSTRUCTOR, INITIALIZER, type WayToLoad } from '../binding/ways-to-load.ts';
import { dotted } from '../formats/classfile/names.ts';
import { uniqueBy } from '../model/collections.ts';
import { compareText } from '../model/text.ts';
import { hasOwnLayout, type JarModel } from '../scan/model.ts';
import type { Jvm } from './jvm/jvm.ts';
import { classesToInitialize, planCopies, planLoads, usableClasses, waysOf, type LoadPlan } from './plan.ts';

export const MOST_CALLS = 3;
/** In an application, thousands of classes may use a dependency that has libraries of its own. */
const MOST_FURTHER_CLASSES = 40;

/** A call that a user's program would begin with. */
export interface OpeningCall {
  readonly summary: ClassSummary;
  readonly method: string;
}

/** What one JVM does to get the libraries loaded. */
export interface Attempt {
  readonly call?: OpeningCall;
  /** Initialized in this order, after the call. */
  readonly classes: readonly ClassSummary[];
  readonly plan: LoadPlan;
}

export interface Attempts {
  /** Those that run the binding's own loading code. */
  readonly ofBinding: readonly Attempt[];
  /** The shortest way of each class, for a library that the others have not loaded. */
  readonly calls: readonly OpeningCall[];
  /** For when none of them has loaded anything. It may be the first of them. */
  readonly last: Attempt;
}

export const describeCall = ({ summary, method }: OpeningCall): string =>
  method === CONSTRUCTOR ? `new ${dotted(summary.name)}()` : `${dotted(summary.name)}.${method}()`;

/** A main class has to load the libraries itself, so with one the test loads no copies. */
export function planAttempts(jar: JarModel, jvm: Jvm, hasMainClass: boolean): Attempts {
  const classes = classesToInitialize(jar, jvm);
  const plain = { classes, plan: planLoads(jar) };
  const dependencies = new Set(jar.dependencyLoaders);
  const ways = usableClasses([...jar.classes, ...dependencies], jar, jvm)
    .flatMap((summary) => waysOf(summary, jar).map((way) => ({ summary, ...way })))
    // Any user of a dependency gets to its libraries.
    .filter(({ summary, isDirect }) => isDirect || !dependencies.has(summary))
    .sort(
      (a, b) =>
        lengthOf(a) - lengthOf(b) ||
        Number(dependencies.has(a.summary)) - Number(dependencies.has(b.summary)) ||
        compareText(describeCall(a), describeCall(b)),
    );
  const distinct = uniqueBy(ways, describeCall);
  const further = distinct
    .filter(({ method, summary }) => method === INITIALIZER && !classes.includes(summary))
    .slice(0, MOST_FURTHER_CLASSES)
    .map(({ summary }) => summary);
  const calls = distinct
    .filter(({ method }) => method !== INITIALIZER)
    .map(({ summary, method }) => ({ summary, method }));
  return {
    ofBinding: [
      ...(classes.some(({ loadsWhenInitialized }) => loadsWhenInitialized) ? [plain] : []),
      ...(further.length > 0 ? [{ ...plain, classes: [...further, ...classes] }] : []),
      ...calls.slice(0, MOST_CALLS).map((call) => ({ ...plain, call })),
    ],
    calls: uniqueBy(calls, ({ summary }) => summary),
    last: hasOwnLayout(jar) && !hasMainClass ? { classes, plan: planCopies(jar) } : plain,
  };
}

/** A way through a dependency's initializer may end at that dependency's own library, so it comes after all others. */
const lengthOf = ({ length, isDirect }: WayToLoad): number => length + (isDirect ? 0 : 1e6);

// Tells a loader that ran and found nothing from one that the test could not get to run.
import { loadsLibraries, type ClassSummary } from '../binding/class-summary.ts';
import { dotted } from '../formats/classfile/names.ts';
import { hasLibraryName } from '../formats/native/read.ts';
import { isJdkLibrary, isOfSomeSystem } from '../libraries/system-libraries.ts';
import { leafOf } from '../model/glob.ts';
import { sortedUnique } from '../model/text.ts';
import { librariesOf, type JarModel } from '../scan/model.ts';
import { libraryStem } from '../scan/platform-from-path.ts';
import { describeCall } from './attempts.ts';
import { libraryNotFoundIn } from './diagnosis.ts';
import { strayRootOf, rivalIn } from './other-copies.ts';
import { describeException } from './jvm/probe.ts';
import type { ClassFailure, Trial } from './trial.ts';

/** What shows that the JAR's own loader has looked for its library. */
export interface Search {
  /** The call or the class that set it off. */
  readonly by: string | undefined;
  readonly thrown?: string;
  readonly caught?: string;
  /** The resources that it asked for, and that no JAR has. */
  readonly absent: readonly string[];
}

/** How loaders say that they have nothing for this machine. */
const REFUSES_PLATFORM = /unsupported|not supported|platform|architecture|operating system|native|librar/i;

/** For a trial that loaded nothing of the JAR's. Undefined if no loader is known to have run. */
export function searchIn(trial: Trial, jar: JarModel): Search | undefined {
  const { call, failed, caught, mappedByClasses: mapped } = trial;
  const stems = librariesOf(jar).map(({ name }) => libraryStem(name));
  const namesOurs = (text: string): boolean =>
    stems.some(
      (stem) =>
        stem !== '' &&
        text
          .toLowerCase()
          .replace(/[^a-z]/g, '')
          .includes(stem),
    );
  // A dependency that has loaded a library of its own may have tried other places first.
  const isOurs = (text: string): boolean => !mapped?.unpacked.length || namesOurs(text);

  const failures = [...(call?.failed ? [call.failed] : []), ...failed];
  const refusal = failures.find((each) => isRefusal(each, jar)) ?? failed.find(failsEveryUser);
  const swallowed = caught.findLast(
    ({ error }) => !isOfMachine(libraryNotFoundIn(error), jar) && isOurs(error.message),
  );
  const absent = sortedUnique(
    (trial.absentResources ?? []).filter(
      (name) => hasLibraryName(name.replace(/\.(gz|xz|zip|zst)$/, '')) && isOurs(leafOf(name)),
    ),
  );
  const tookAnother = rivalIn(mapped) ?? strayRootOf({ mapped }, jar);
  if (!refusal && !swallowed && absent.length === 0 && tookAnother === undefined) return undefined;

  const summary =
    (refusal ?? swallowed)?.summary ?? trial.initialized.find((each) => each.loadsWhenInitialized);
  return {
    by: call ? describeCall(call) : summary && dotted(summary.name),
    thrown: refusal?.failure.text,
    caught: refusal ? undefined : swallowed && describeException(swallowed.error),
    absent,
  };
}

/** Copies that the test loads would hide that its initializer crashes, or calls native code too early. */
const failsEveryUser = ({ summary, diagnosis: { kind } }: ClassFailure): boolean =>
  summary.loadsWhenInitialized && (kind === 'crash' || kind === 'unbound-method');

const isOfMachine = (name: string | undefined, jar: JarModel): boolean =>
  name !== undefined &&
  (isJdkLibrary(name) || isOfSomeSystem(name)) &&
  !librariesOf(jar).some((each) => libraryStem(each.name) === libraryStem(name));

function isRefusal({ failure, diagnosis }: ClassFailure, jar: JarModel): boolean {
  if (diagnosis.kind === 'library-not-found') return !isOfMachine(diagnosis.name, jar);
  if (diagnosis.kind !== 'other') return diagnosis.kind === 'link-error';
  const isLoader = (className: string) => (each: ClassSummary) =>
    loadsLibraries(each) && dotted(each.name) === className;
  return failure.chain.some(
    ({ message, frames }) =>
      REFUSES_PLATFORM.test(message) && frames.some(({ className }) => jar.classes.some(isLoader(className))),
  );
}

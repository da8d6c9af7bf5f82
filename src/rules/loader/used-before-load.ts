import { isForOtherSystems } from '../../binding/class-summary.ts';
import { CONSTRUCTOR, INITIALIZER } from '../../binding/ways-to-load.ts';
import { dotted } from '../../formats/classfile/names.ts';
import { leafOf } from '../../model/glob.ts';
import { systemOf } from '../../model/platform.ts';
import { count, someOf } from '../../model/text.ts';
import { librariesOf } from '../../scan/model.ts';
import { exportsSomeOf } from '../../scan/served-classes.ts';
import { warning, type Found } from '../rule.ts';
import type { Scopes } from '../scopes.ts';

/** Public only so that the binding's other packages can use it. */
const IS_INTERNAL = /\/(internal|impl|jni|natives?)\/|(^|\/)Native[^/]*$|(JNI|Jni|Natives?|Impl|Kt)$|\$/;

/** Some classes load the library for their own native calls, so users expect every class to work on its own. */
export function usedBeforeLoad({
  jar,
  jvm: { platform },
  trial,
  registrations,
}: Scopes['nativeMethods']): Found {
  if (trial.loadedBy !== 'classes' || trial.call) return false;
  const isExported = exportsSomeOf(librariesOf(jar));
  const bound = new Set(
    jar.classes
      .filter((each) => isExported(each) || each.nativeMethods.some((method) => registrations.has(method)))
      .map(({ name }) => name),
  );
  const loader = trial.initialized.find(
    ({ name, references, loadsWhenInitialized }) =>
      loadsWhenInitialized &&
      [name, ...references].some((each) => bound.has(each)) &&
      jar.classes.some((each) => each.name === name),
  );
  if (!loader) return false;
  const exposed = jar.classes.filter(
    (each) =>
      each.earlyCall !== undefined &&
      bound.has(each.earlyCall.native.owner) &&
      !isForOtherSystems(each, systemOf(platform)) &&
      !IS_INTERNAL.test(each.name),
  );
  const [first] = exposed;
  if (!first?.earlyCall) return false;

  const { method, native } = first.earlyCall;
  const simpleName = leafOf(first.name);
  const use =
    method === INITIALIZER
      ? `initializing ${simpleName}`
      : method === CONSTRUCTOR
        ? `new ${simpleName}`
        : `${simpleName}.${method}`;
  const names = [...new Set(exposed.map(({ name }) => dotted(name)))];
  const statement = `${count(names.length, 'public class gets', 'public classes get')} to a native method before anything has loaded the library. A program that uses ${names.length === 1 ? 'it' : 'one of them'} first fails with UnsatisfiedLinkError.`;
  return warning(statement, {
    platform,
    file: dotted(first.name),
    cause: 'used before the load',
    names,
    details: [
      [names.length === 1 ? 'class' : 'classes', someOf(names, 20)],
      ['for example', `${use} gets to ${dotted(native.owner)}.${native.name}`],
    ],
    remedy: `Load the library at the start of each one's static initializer, as ${dotted(loader.name)} does. If your manual tells users what to call first, ignore this rule.`,
  });
}

import { labelOf } from '../../libraries/folder.ts';
import { someOf } from '../../model/text.ts';
import { option, say } from '../../model/wording.ts';
import { isBundled } from '../../scan/binding-classes.ts';
import { hasOwnLayout, type JarModel, librariesOf } from '../../scan/model.ts';
import { namesOfRoots, quoted } from '../loader/root-names.ts';

export const BUNDLE_OR_EXCLUDE = say`Bundle it with collect, or list it under ${option('exclude')} if your users install it themselves.`;

export function callLoader(jar: JarModel): string {
  if (hasOwnLayout(jar)) {
    const paths = librariesOf(jar).map(labelOf);
    return `The JAR has ${someOf(paths, 3)}. Its loader has to look there: check the layout against the loader's code.`;
  }
  const [loader] = jar.loaders;
  const call =
    loader?.kind === 'embedded' ? `${loader.className}.load()` : `TurnKey.load("${loader?.prefix ?? ''}", …)`;
  return `It has to load the bundle itself, as your users' code does: with ${call}.`;
}

/** What to do, if a JVM's output says that it was asked for a library which the bundle lacks. */
export function nameMismatch(output: string, jar: JarModel): string | undefined {
  const asked = [...output.matchAll(/UnsatisfiedLinkError: no (.+?) in java\.library\.path/g)].map(
    ([, name = '']) => name,
  );
  return asked.length === 0 || asked.some((name) => isBundled(name, jar))
    ? undefined
    : describeMismatch(asked, jar);
}

export const describeMismatch = (asked: readonly string[], { folders }: JarModel): string =>
  `The code asks for ${quoted(asked)}, and the bundle has ${namesOfRoots(folders)}. Rename the library, or change the call.`;

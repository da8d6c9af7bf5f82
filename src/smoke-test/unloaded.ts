// What follows from the libraries that a JAR's own loader has left in the JAR.
import type { ClassSummary } from '../binding/class-summary.ts';
import type { BundledLibrary } from '../libraries/folder.ts';
import { hasOwnLayout, librariesOf, type JarModel } from '../scan/model.ts';
import { areAlternatives, optionalLibrariesOf } from '../scan/optional-libraries.ts';
import { exportsSomeOf } from '../scan/served-classes.ts';
import type { Mapped } from './jvm/mapped.ts';
import { hasMapped } from './other-copies.ts';

const loadedIn = (jar: JarModel, mapped: Mapped | undefined): BundledLibrary[] =>
  librariesOf(jar).filter(({ name }) => hasMapped(mapped, name));

/** A test of whether a class has its functions in a library that is not optional, and was not loaded. */
export function isServedOnlyByUnloaded(
  jar: JarModel,
  mapped: Mapped | undefined,
): (each: ClassSummary) => boolean {
  if (!hasOwnLayout(jar)) return () => false;
  const optional = optionalLibrariesOf(jar);
  const isServed = exportsSomeOf(loadedIn(jar, mapped));
  const couldBe = exportsSomeOf(librariesOf(jar).filter((each) => !optional.has(each)));
  return (each) => couldBe(each) && !isServed(each);
}

/** The builds that the loader has passed over for another, whose functions are therefore of no use on this machine. */
export function buildsPassedOver(jar: JarModel, mapped: Mapped | undefined): BundledLibrary[] {
  const loaded = hasOwnLayout(jar) ? loadedIn(jar, mapped) : [];
  return librariesOf(jar).filter(
    (each) => !loaded.includes(each) && loaded.some((other) => areAlternatives(each, other)),
  );
}

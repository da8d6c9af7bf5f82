import { flattened, platformsIn, type JarModel } from '../../scan/model.ts';
import { isNamedForPlatform } from '../../scan/platform-from-path.ts';
import { lostUncheckedPaths } from '../baseline/lost-unchecked-file.ts';
import { jniClassesOf } from '../bindings/jni-methods.ts';
import { defineRule, error, option, type Problem, say, warning } from '../rule.ts';
import { checkAbsentLibraries } from '../stage/absent-libraries.ts';

export const noNatives = defineRule('no-natives', {
  inspection({ jar, file, expected, baseline }) {
    const had = baseline ? platformsIn(baseline.jar) : [];
    // In each of these cases another rule says more exactly what is lacking.
    const isExplained =
      expected.length + had.length + flattened(jar).defects.length > 0 ||
      (baseline !== undefined && lostUncheckedPaths(baseline.jar, jar).length > 0);
    return [
      !hasLibraries(jar) && !isExplained && (isEmptyPlatformJar(jar) ? leftOutOf(file) : nothingIn(file)),
      baseline && !hasLibraries(baseline.jar) && nothingIn(baseline.file),
    ];
  },
  staging: checkAbsentLibraries,
});

const hasLibraries = (jar: JarModel): boolean =>
  platformsIn(jar).length + (flattened(jar).android?.length ?? 0) > 0;

/** Classes may differ by platform and need no library, as in JavaFX. Those with JNI methods do need one. */
function isEmptyPlatformJar(jar: JarModel): boolean {
  const all = flattened(jar);
  if (all.unchecked.length > 0 || all.hasOtherPayload || !isNamedForPlatform(jar.fileName ?? ''))
    return false;
  return all.classes.length === 0 || jniClassesOf(all).length > 0;
}

function leftOutOf(file: string): Problem {
  const remedy = 'Check that the native build ran before the JAR was packed, and where it left the library.';
  return error(`${file} is named for a platform, but has no native library.`, { file, remedy });
}

function nothingIn(file: string): Problem {
  const statement = `${file} has no native library that can be checked.`;
  const remedy = say`Name the JAR that has them, or list what you expect under ${option('platforms')}.`;
  return warning(statement, { file, remedy });
}

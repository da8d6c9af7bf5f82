import { labelOf } from '../libraries/folder.ts';
import type { Finding } from '../model/finding.ts';
import { flattened, type JarModel } from '../scan/model.ts';
import { optionalLibrariesOf } from '../scan/optional-libraries.ts';

/** These are errors only against a limit that the user has set. */
const LIMITS = /-floor$/;

/**
 * A fault in a library that the JAR can do without hits only some users, so it is a warning. One that the baseline had
 * as well stays an error, since the comparison decides there.
 */
export function withLibrarySeverity(
  findings: readonly Finding[],
  jar: JarModel,
  baseline?: JarModel,
): Finding[] {
  const isAboutLibrary = ({ severity, rule, path }: Finding): boolean =>
    severity === 'error' && path !== undefined && !LIMITS.test(rule);
  if (!findings.some(isAboutLibrary)) return [...findings];
  const released = new Set(
    baseline && flattened(baseline).folders.flatMap(({ libraries }) => libraries.map(labelOf)),
  );
  const optional = new Set([...optionalLibrariesOf(flattened(jar))].map(({ path }) => path));
  return findings.map((finding) =>
    isAboutLibrary(finding) && optional.has(finding.path) && !released.has(finding.path ?? '')
      ? { ...finding, severity: 'warning', details: [...(finding.details ?? []), IS_OPTIONAL] }
      : finding,
  );
}

const IS_OPTIONAL = 'The JAR has another library for this platform, and does not always load this one.';

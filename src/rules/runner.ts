import { uniqueBy } from '../model/collections.ts';
import type { Finding } from '../model/finding.ts';
import { messageFor } from '../model/wording.ts';
import { flattened, type JarModel } from '../scan/model.ts';
import { platformReportsOf } from '../scan/platform-report.ts';
import { withLibrarySeverity } from './library-severity.ts';
import { applyWaivers, type Policy } from './policy.ts';
import { RULES } from './registry.ts';
import type { Scope, Scopes } from './scopes.ts';

/** Applies every rule that reads the scope. */
export function runRules<Name extends Scope>(scope: Name, subject: Scopes[Name], policy: Policy): Finding[] {
  const findings = RULES.flatMap(({ id, checks }) =>
    [checks[scope]?.(subject, policy)].flat().flatMap((found) => (found ? { rule: id, ...found } : [])),
  );
  return dedupeAndWaive(findings, policy);
}

/** What could not be read in a JAR that is to be tested. */
export const checkDefects = (jar: JarModel, policy: Policy): Finding[] =>
  withLibrarySeverity(runRules('defects', jar.defects, policy), jar);

/** Applies the scopes that a JAR's model is enough for. */
export function checkJar(jar: JarModel, policy: Policy, baseline?: JarModel): Finding[] {
  const { defects, folders, classes } = flattened(jar);
  const withBaseline = baseline ? { ...policy, baseline: platformReportsOf(baseline) } : policy;
  const findings = [
    ...runRules('defects', defects, policy),
    ...folders.flatMap((folder) => runRules('folder', { folder, classes }, withBaseline)),
    ...runRules('jar', { jar, baseline }, policy),
  ];
  return withLibrarySeverity(findings, jar, baseline);
}

/** Marks what is waived, and keeps one of each finding that several steps or JVMs have made. */
export function dedupeAndWaive(findings: readonly Finding[], policy: Policy): Finding[] {
  const distinct = uniqueBy(findings, (each) =>
    JSON.stringify([each.rule, each.severity, each.platform, each.file, each.path, messageFor(each)]),
  );
  return applyWaivers(distinct, policy);
}

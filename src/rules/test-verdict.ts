// Turns what one JVM showed into findings, and those into the test's status.
import type { Finding } from '../model/finding.ts';
import type { TestRun } from '../model/result.ts';
import { messageFor, textOf } from '../model/wording.ts';
import type { JvmOffer } from '../smoke-test/jvm/source.ts';
import { hasLoadedNothing, type JvmTest, proofOf } from '../smoke-test/jvm-test.ts';
import type { Registrations } from '../smoke-test/registrations.ts';
import { loadedNames } from '../smoke-test/trial.ts';
import { withLibrarySeverity } from './library-severity.ts';
import { fails, faultOf, type Policy } from './policy.ts';
import { runRules } from './runner.ts';

export type Judgement = Pick<TestRun, 'loaded' | 'proved' | 'methodsChecked'> & { findings: Finding[] };
type Verdict = Omit<TestRun, 'runner'> & { findings: Finding[] };

export const isError = ({ severity }: Finding): boolean => severity === 'error';

/** No waiver makes a pass of a test that loaded nothing, so its errors always count. */
export const notLoaded = (findings: readonly Finding[]): Judgement => ({
  findings: findings.map((each) =>
    isError(each) ? { ...each, ignorable: false, ignored: undefined } : each,
  ),
});

/** Each scope is checked only if those before it have left something to check. */
export async function judge(
  test: JvmTest,
  policy: Policy,
  resolve: (logs: (readonly string[])[]) => Promise<Registrations>,
): Promise<Judgement> {
  const { trial, main } = test;
  const findings = withLibrarySeverity(runRules('load', test, policy), test.jar);
  if (trial.load.failure !== undefined) return notLoaded(findings);

  if (main) findings.push(...runRules('mainClass', { ...test, main }, policy));
  // A main class that fails has shown the fault as users meet it.
  if (main?.failure === undefined) findings.push(...runRules('initializers', test, policy));
  if (hasLoadedNothing(test)) {
    if (!findings.some(isError)) findings.push(...runRules('nothingLoaded', test, policy));
    return notLoaded(findings);
  }
  const registered = fails(findings, { ...policy, failOn: 'error' }) ? undefined : trial.registered;
  const registrations = registered && (await resolve([registered, main?.registered ?? []]));
  if (registrations) findings.push(...runRules('nativeMethods', { ...test, registrations }, policy));
  const loaded = loadedNames(trial.load.mapped) ?? [];
  return { findings, loaded, methodsChecked: registered !== undefined, proved: proofOf(test) };
}

export function verdictOf({ absent, container }: JvmOffer, judgement: Judgement, policy: Policy): Verdict {
  if (absent !== undefined) return { status: 'not-run', reason: absent, findings: [] };
  const fault = faultOf(judgement.findings, policy);
  if (!fault) return { status: 'passed', ...judgement };
  const { rule } = fault;
  const why = { reason: messageFor(fault), explanation: textOf(fault) };
  // A test that could not start has not failed, so it may be waived.
  if (container !== undefined && (rule === 'no-container' || rule === 'no-jvm'))
    return { status: 'not-run', blocked: true, ...why, findings: [{ ...fault, ignorable: undefined }] };
  return { status: 'failed', ...why, rule, ...judgement, proved: undefined };
}

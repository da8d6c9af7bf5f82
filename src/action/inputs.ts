import { getInput } from '@actions/core';
import { distance } from 'fastest-levenshtein';
import * as v from 'valibot';
import { UsageError } from '../model/errors.ts';
import type { Leg } from '../model/leg.ts';
import { jsonOf } from '../model/schema.ts';
import { closestTo } from '../model/text.ts';
import { Arguments } from '../options/arguments.ts';
import { INPUTS, type Input, type InputName, type Mode, MODE_NAMES } from './input-table.ts';

export type Inputs = Arguments<InputName>;

/** The inputs that every mode has. */
export interface Step {
  readonly mode: Mode;
  readonly given: Inputs;
  readonly name: string;
  readonly leg: Leg;
  readonly upload: boolean;
  readonly retentionDays: number | undefined;
}

export function readStep(): Step {
  const given: Inputs = new Arguments({
    given: (name) => [getInput(name)],
    label: (name) => `The input ${name}`,
  });
  refuseMisspeltInputs();
  const mode = given.choice('mode', MODE_NAMES);
  if (!mode) throw given.invalid('mode', `is required. It takes ${MODE_NAMES.join(', ')}.`);
  refuseOtherModesInputs(mode);

  const name = given.text('name') ?? INPUTS.name.default;
  if (!/^[^\p{Cc}"':;<>|*?\\/%#]{1,100}$/u.test(name)) {
    throw given.invalid(
      'name',
      `cannot be "${name}". It becomes part of artifact names, so keep to letters, digits, . - and _.`,
    );
  }
  return {
    mode,
    given,
    name,
    leg: readLeg(),
    upload: given.flag('upload') ?? mode !== 'inspect',
    // 0 means the default, as for actions/upload-artifact.
    retentionDays: given.parsed('retention-days', 'a whole number of days', wholeNumber) || undefined,
  };
}

const wholeNumber = (text: string): number | undefined =>
  /^\d+(\.0+)?$/.test(text) ? Number(text) : undefined;

/** The runner only warns about an input that action.yml lacks, and a lost `platfroms` would be a lost check. */
function refuseMisspeltInputs(): void {
  const known = Object.keys(INPUTS);
  for (const [variable, value] of Object.entries(process.env)) {
    const name = /^INPUT_(.+)$/.exec(variable)?.[1]?.toLowerCase();
    const meant = name !== undefined && value && !known.includes(name) ? closestTo(name, known) : undefined;
    if (name && meant && isSlip(name, meant))
      throw new UsageError(`There is no input ${name}. Did you mean ${meant}?`);
  }
}

/** A workflow may have variables of its own that look like inputs, and INPUT_DIR is no slip for `jar`. */
function isSlip(typed: string, meant: string): boolean {
  const letters = (word: string): string => word.split('').sort().join('');
  return distance(typed, meant) <= Math.max(1, typed.length / 3) || letters(typed) === letters(meant);
}

function refuseOtherModesInputs(mode: Mode): void {
  const all = Object.entries<Input>(INPUTS);
  const own = all.filter(([, { commands }]) => commands.includes(mode)).map(([name]) => name);
  for (const [name, { commands }] of all) {
    if (own.includes(name) || getInput(name) === '') continue;
    const meant = closestTo(name, own);
    const hint =
      meant === undefined
        ? `Move it to a step with mode ${commands.join(' or ')}.`
        : `Did you mean ${meant}?`;
    throw new UsageError(
      `The input ${name} does not belong to mode ${mode}, but to ${commands.join(' and ')}. ${hint}`,
    );
  }
}

function readLeg(): Leg {
  const { env } = process;
  const whole = (...texts: (string | undefined)[]): number | undefined =>
    texts.filter((text) => /^\d{1,6}$/.test(text ?? '')).map(Number)[0];
  return {
    job: getInput('leg-job') || (env.GITHUB_JOB ?? 'job'),
    matrix: matrixValues(getInput('leg-matrix')),
    index: whole(getInput('leg-index')) ?? 0,
    total: whole(getInput('leg-total')) || 1,
    attempt: whole(getInput('leg-attempt'), env.GITHUB_RUN_ATTEMPT) || 1,
    machine: `${env.RUNNER_OS ?? process.platform} ${env.RUNNER_ARCH ?? process.arch}`,
  };
}

function matrixValues(json: string): Record<string, string> {
  const matrix = jsonOf(json, v.record(v.string(), v.unknown())) ?? {};
  const asText = (value: unknown): string =>
    typeof value === 'string'
      ? value
      : typeof value === 'object' && value
        ? Object.values(value).map(asText).join(', ')
        : JSON.stringify(value);
  return Object.fromEntries(Object.entries(matrix).map(([key, value]) => [key, asText(value)]));
}

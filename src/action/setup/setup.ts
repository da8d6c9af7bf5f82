import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { addPath, exportVariable } from '@actions/core';
import { InputError } from '../../model/errors.ts';
import { count } from '../../model/text.ts';
import { whyNoService } from '../artifacts/service.ts';
import type { RunStore } from '../artifacts/store.ts';
import { log } from '../log.ts';
import { requirePassed } from '../verdict.ts';
import { launchers } from './launchers.ts';

/** The build puts it beside the action. */
const CLI = join(dirname(fileURLToPath(import.meta.url)), 'cli.js');

/** No file ever has this name. An empty value would not do, since a step could take that for no check at all. */
const NO_JAR = 'no-jar-has-passed-the-gate.jar';

/** Gives the later steps of this job the CLI, the run's parts and the tested JAR. Returns the step's outputs. */
export async function setUp(store: RunStore, folder: string): Promise<Record<string, string>> {
  installCli(join(folder, 'bin'));
  const parts = join(folder, 'parts');
  mkdirSync(parts);
  let tested: string | undefined;
  const obstacle = whyNoService();
  if (obstacle === undefined) {
    const { length } = await store.partsSoFar(parts);
    log.say(length === 0 ? 'This run has no parts yet.' : `TURNKEY_PARTS has ${count(length, 'part')}.`);
    tested = await testedJar(store);
  } else log.say(`${obstacle}, so this job gets only the CLI.`);

  const jar = tested ?? join(folder, NO_JAR);
  exportVariable('TURNKEY_PARTS', parts);
  exportVariable('TURNKEY_TESTED_JAR', jar);
  return { parts, 'tested-jar': jar };
}

function installCli(folder: string): void {
  mkdirSync(folder);
  for (const [name, text] of launchers(folder, process.execPath, CLI))
    writeFileSync(join(folder, name), text, { mode: 0o755 });
  addPath(folder);
  log.say('turnkey-bundle is on PATH.');
}

/** A job before the gate needs none, so it is no failure that there is none. */
async function testedJar(store: RunStore): Promise<string | undefined> {
  const verdicts = await store.verdicts();
  try {
    if (verdicts.length > 0) {
      const { path } = await store.bundle();
      await store.fetchJars(await requirePassed(path, verdicts), dirname(path));
      log.say('TURNKEY_TESTED_JAR is the JAR that passed the gate.');
      return path;
    }
  } catch (error) {
    if (!(error instanceof InputError) || error.finding.rule === 'artifact-service') throw error;
    log.say(error.message);
  }
  log.say('No JAR of this run has passed the gate, so TURNKEY_TESTED_JAR names no file.');
  return undefined;
}

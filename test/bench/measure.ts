import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/cache.ts';
import { run } from '../support/process.ts';

/** Runs a program under GNU time, and returns its wall time, its processor time and its peak memory. */
export function measured(program, args, options) {
  const report = join(options.cwd, 'time.txt');
  const start = performance.now();
  run('/usr/bin/time', ['-f', '%M %U %S', '-o', report, program, ...args], options);
  const seconds = (performance.now() - start) / 1000;
  const [kilobytes, user, system] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds, cpuSeconds: user + system, megabytes: (kilobytes * 1024) / 1e6 };
}

export const ours = (args, cwd, env) =>
  measured(process.execPath, [join(projectRoot, 'dist/cli.js'), ...args], { cwd, env });

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** Runs the contenders in turn, round after round, so that a busy moment hits them alike. */
export function race(contenders, rounds) {
  const results = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, contend] of Object.entries(contenders)) results[name].push(contend());
  }
  const summary = (runs) => ({
    seconds: median(runs.map(({ seconds }) => seconds)),
    // The mean, because GNU time counts in steps of 10 ms.
    cpuSeconds: runs.reduce((sum, { cpuSeconds }) => sum + cpuSeconds, 0) / runs.length,
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
  });
  return Object.fromEntries(Object.entries(results).map(([name, runs]) => [name, summary(runs)]));
}

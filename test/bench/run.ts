// npm run bench [-- [--write] PART...]: measures us and the alternatives side by side, and prints a Markdown table.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { raceCallGraph } from './call-graph.ts';
import { raceClasses } from './classes.ts';
import { raceFolder } from './folder.ts';
import { LOADER_SUBJECTS, raceLoaders } from './loader.ts';
import { updatePage } from './page.ts';
import { raceTree } from './real-trees.ts';
import { raceScaling } from './scaling.ts';
import { PLAIN_TEST_COMMIT, raceSmokeTests } from './smoke-test.ts';

const ROUNDS = Number(process.env.ROUNDS ?? 3);
const seconds = (value) => `${value.toFixed(2)} s`;
const milliseconds = (value) => `${value.toFixed(0)} ms`;
const megabytes = (value) => `${value.toFixed(value < 100 ? 1 : 0)} MB`;

const rows = [];

function row(work, ours, theirs, against, unit, target) {
  const ratio = ours / theirs;
  const verdict = target === undefined ? '' : `${target}: ${ratio <= target ? 'holds' : '**missed**'}`;
  rows.push(`| ${work} | ${unit(ours)} | ${against} ${unit(theirs)} | ${ratio.toFixed(3)} | ${verdict} |`);
  console.log(rows.at(-1));
}

const memoryRow = (work, peak, largest) =>
  row(`${work}, peak memory`, peak, 200 + 2 * largest, 'limit', megabytes, 1);

function tree(name, root, work, targets) {
  const { collect, merge, byHand, jar, auditwheel, inspect, smokeTest, ...facts } = raceTree(
    root,
    work,
    ROUNDS,
  );
  const both = collect.seconds + merge.seconds;
  row(
    `${name}, collect plus merge (${facts.count} libraries; ${facts.byHandCount} by hand)`,
    both,
    byHand.seconds,
    'by hand',
    seconds,
    targets.byHand,
  );
  row(`${name}, collect plus merge`, both, auditwheel.seconds, 'auditwheel', seconds, 1);
  row(`${name}, merge`, merge.seconds, jar.seconds, '`jar cf`', seconds, targets.merge);
  row(`${name}, size of the JAR`, facts.size, facts.sizeByJar, '`jar cf`', megabytes, targets.size);
  for (const [command, result] of Object.entries({ collect, merge, inspect, 'smoke-test': smokeTest })) {
    memoryRow(`${name}, ${command}`, result.megabytes, facts.largest);
  }
}

const PARTS = {
  z3: (work) => tree('Z3', LOADER_SUBJECTS.z3, work, { byHand: 0.7, size: 1.04 }),
  opencv: (work) => tree('OpenCV', LOADER_SUBJECTS.opencv, work, { byHand: 0.55, size: 1.03, merge: 0.1 }),
  loader(work) {
    for (const [name, root, warmTarget] of [
      ['Z3', LOADER_SUBJECTS.z3, 0.2],
      ['OpenCV', LOADER_SUBJECTS.opencv, 0.25],
    ]) {
      const { turnKey, cold, warm } = raceLoaders(root, work, 3 * ROUNDS);
      row(`${name}, embedded loader, first start`, cold, turnKey, '`TurnKey.load`', milliseconds, 1);
      row(
        `${name}, embedded loader, later starts`,
        warm,
        turnKey,
        '`TurnKey.load`',
        milliseconds,
        warmTarget,
      );
    }
  },
  'smoke-test'(work) {
    const { program, earlier, alone, withMain } = raceSmokeTests(work, 3 * ROUNDS);
    const plain = [program.seconds, 'a plain run of its program', seconds];
    row('The example, smoke-test', alone.seconds, ...plain);
    row('The example, smoke-test with its main class', withMain.seconds, ...plain);
    row(`The example, smoke-test of ${PLAIN_TEST_COMMIT}`, earlier.seconds, ...plain);
    row(
      'The example, cost of the settings and signals',
      alone.seconds,
      earlier.seconds,
      PLAIN_TEST_COMMIT,
      seconds,
      1.3,
    );
  },
  folder(work) {
    const { node, unchanged, touched } = raceFolder(work, 7 * ROUNDS);
    const beside = (name, time, result, target) =>
      row(
        `The example, ${name}`,
        1000 * result[time],
        1000 * node[time],
        "Node's start",
        milliseconds,
        target,
      );
    beside('merge into an unchanged folder', 'seconds', unchanged, 4);
    beside('the same in processor time', 'cpuSeconds', unchanged);
    beside('merge after a class is rewritten', 'seconds', touched);
  },
  scaling(work) {
    const { base, libraries, bytes, huge, inspectHuge } = raceScaling(work, ROUNDS);
    row('2,000 libraries of 0.25 MB', libraries.seconds, base.seconds, '200 of them', seconds, 12);
    row('200 libraries of 2.5 MB', bytes.seconds, base.seconds, 'of 0.25 MB', seconds, 12);
    memoryRow('2,000 libraries of 0.25 MB', libraries.megabytes, 0.25);
    memoryRow('200 libraries of 2.5 MB', bytes.megabytes, 2.5);
    memoryRow('3 libraries of 400 MB', Math.max(huge.megabytes, inspectHuge.megabytes), 400);
  },
  classes(work) {
    const { few, many } = raceClasses(work, ROUNDS);
    row('20,000 classes that load a library, merge', many.seconds, few.seconds, '2,000 of them', seconds, 12);
  },
  'call-graph'(work) {
    for (const [command, { few, many }] of Object.entries(raceCallGraph(work, ROUNDS)))
      row(
        `50,000 classes that call each other, ${command}`,
        many.seconds,
        few.seconds,
        '5,000 of them',
        seconds,
        12,
      );
  },
};

const { values, positionals } = parseArgs({
  options: { write: { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". Choose among ${Object.keys(PARTS).join(', ')}.`);

const machine = `${availableParallelism()} cores (${cpus()[0].model}), Node ${process.versions.node}, median of ${ROUNDS} rounds.`;
console.log(`${machine}\n`);
console.log('| Work | turnkey-bundle | Compared with | Ratio | Target |\n| --- | --- | --- | --- | --- |');
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  const work = mkdtempSync(join(tmpdir(), 'turnkey-bench-'));
  try {
    await PARTS[name](work);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
if (values.write) await updatePage(machine, rows);

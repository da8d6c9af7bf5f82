// Real Maven and Gradle builds with the lines of docs/own-build.md. docs/development.md describes it.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import AdmZip from 'adm-zip';
import { globSync } from 'tinyglobby';
import { projectRoot } from '../support/cache.ts';
import { run } from '../support/process.ts';
import { BINDINGS, buildDll, buildLibrary, mainSources, testSources, write } from './projects.ts';
import { TOOLS } from './tools.ts';

const rounds = Object.keys(TOOLS).flatMap((tool) => Object.keys(BINDINGS).map((kind) => `${tool}-${kind}`));
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !rounds.includes(name));
if (unknown) throw new Error(`There is no round "${unknown}". Choose among ${rounds.join(', ')}.`);

const work = mkdtempSync(join(tmpdir(), 'turnkey-own-build-'));
const javaHome = process.env.JAVA_HOME;
if (!javaHome) throw new Error('Set JAVA_HOME to a JDK of release 22 or later.');
const env = {
  ...process.env,
  PATH: [join(work, 'bin'), join(javaHome, 'bin'), process.env.PATH].join(delimiter),
  XDG_CACHE_HOME: join(work, 'cache'),
};

const timesIn = (cwd) =>
  globSync('**', { cwd })
    .sort()
    .map((name) => [name, statSync(join(cwd, name)).mtimeMs]);

function round(name) {
  const [tool, binding] = [TOOLS[name.split('-')[0]], BINDINGS[name.split('-')[1]]];
  const say = (line) => console.log(`${name}: ${line}`);
  const cwd = join(work, `${name} project`);
  const build = (args) => tool.run(args, { cwd, env }, work);
  const turnkey = (...args) => JSON.parse(run('turnkey-bundle', [...args, '--json'], { cwd, env }));
  const testsRan = () =>
    assert.equal(globSync('**/TEST-com.example.ExampleTest.xml', { cwd }).length, 1, 'the tests did not run');

  write(cwd, { ...tool.files(binding), ...mainSources(binding), ...testSources(41) });
  buildLibrary(cwd, 41);
  build(tool.build);
  testsRan();
  say('built, and its tests called native code');

  const times = timesIn(join(cwd, tool.classes));
  const log = build(tool.build);
  for (const sign of tool.upToDate) assert.match(log, sign);
  assert.deepEqual(timesIn(join(cwd, tool.classes)), times);
  say('a second build changed no file');

  write(cwd, { ...mainSources(binding, 'public static void added() {}'), ...testSources(42) });
  buildLibrary(cwd, 42);
  build(tool.build);
  assert.equal(globSync('**/libbase*', { cwd: join(cwd, tool.classes) }).length, 1);
  say('a changed class and a changed library took effect, and the old library is gone');

  buildDll(join(cwd, 'windows'));
  for (const library of ['native/build/libexample.so', 'windows/example.dll'])
    turnkey('collect', library, '--search-path', 'native/build', '--output', 'all parts');
  rmSync(join(cwd, 'native'), { recursive: true });
  build(tool.release(join(cwd, 'all parts'), join(cwd, 'repository')));
  const jar = join(cwd, 'repository/com/example/example/1.0/example-1.0.jar');
  const dependencies = binding.dependency
    ? globSync('*-home/**/jna-5*.jar', { cwd: work, absolute: true }).slice(0, 1)
    : [];
  const platforms = ['--platforms', 'linux/amd64,windows/amd64'];
  const results = [
    turnkey('inspect', jar, ...platforms),
    turnkey(
      'smoke-test',
      jar,
      ...dependencies.flatMap((each) => ['--classpath', each]),
      '--output',
      'results/a.json',
    ),
    turnkey('report', jar, 'results', ...platforms, '--allow-untested', 'windows/amd64'),
  ];
  const warnings = results.flatMap(({ findings }) =>
    findings.filter(({ severity, ignored }) => severity !== 'note' && !ignored),
  );
  assert.deepEqual(warnings, []);
  assert.equal(
    JSON.parse(new AdmZip(jar).readAsText('META-INF/sbom/com.example.natives.cdx.json')).metadata.component
      .version,
    '1.0',
  );
  const ways = [['-cp', [jar, ...dependencies].join(delimiter), 'com.example.Example']];
  if (binding.module !== undefined) ways.push(['-p', jar, '-m', 'com.example/com.example.Example']);
  for (const way of ways) assert.equal(run('java', way, { cwd, env }).trim(), '42');
  say(
    `the deployed JAR has both platforms, passed inspect, smoke-test and report, and ran with ${ways.map(([flag]) => flag).join(' and ')}`,
  );
}

try {
  mkdirSync(join(work, 'bin'));
  symlinkSync(join(projectRoot, 'dist/cli.js'), join(work, 'bin/turnkey-bundle'));
  for (const name of asked.length > 0 ? asked : rounds) round(name);
} finally {
  rmSync(work, { recursive: true, force: true });
}

// Whole workflows, from their builds on. A compiler that this machine lacks is replaced by its prebuilt output.
import { cpSync, mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import AdmZip from 'adm-zip';
import { projectRoot } from '../../support/cache.ts';
import { copyBuild } from '../../support/github/prebuilt.ts';
import { playWorkflow } from '../../support/github/workflow-player.ts';
import { startRun } from '../../support/github/workflow-run.ts';
import { describeWith } from '../../support/needs.ts';
import { OLD_ROOT, PODMAN_NEEDS, privatePodman } from '../../support/podman.ts';
import { attempt, run } from '../../support/process.ts';
import { scratch } from '../../support/scratch.ts';
import { tools } from '../../support/tools.ts';

const JDK = '/usr/lib/jvm/java-17-openjdk-amd64';
const resultsOf = (jobs) => Object.values(jobs).map(({ result }) => result);

const EXAMPLE_NEEDS = [JDK, 'cmake', 'make', 'gcc', 'musl-gcc', ...PODMAN_NEEDS, tools.turnkeySupport];

describeWith([...EXAMPLE_NEEDS, tools.java25, tools.s390xJava, tools.windowsJava], 'example.yml', () => {
  const OLDEST = 'docker.io/library/oraclelinux:7-slim';
  const PREBUILT = {
    'ubuntu-24.04-arm': 'linux-aarch64',
    'macos-15-intel': 'osx-amd64',
    'macos-latest': 'osx-aarch64',
    'windows-latest': 'windows-amd64',
    'windows-11-arm': 'windows-aarch64',
    'linux/s390x': 'linux-s390x',
    'windows/x86': 'windows-x86',
  };
  let jobs, artifacts;

  function standIn(script, { matrix, workspace }) {
    if (script.startsWith('mvn')) {
      cpSync(tools.turnkeySupport, join(workspace, 'lib/turnkey-support.jar'));
      return true;
    }
    const tree = script.startsWith('cmake') && PREBUILT[matrix.platform ?? matrix.os];
    if (tree && script.includes('--build')) copyBuild(tree, join(workspace, 'build'));
    return Boolean(tree);
  }

  beforeAll(async () => {
    const podman = privatePodman();
    // An image of our own takes that name, so nothing is pulled.
    podman.addImage(OLDEST, OLD_ROOT);
    ({ artifacts } = await startRun());
    ({ jobs } = await playWorkflow('example.yml', {
      artifacts,
      standIn,
      env: { JAVA_HOME: JDK, JAVA_HOME_25_X64: resolve(tools.java25, '../..') },
      alsoWith: { 'container-engine': podman.program, 'java-version': '25' },
      dies: ({ runner, platform }) => runner !== undefined && platform !== 'linux/amd64',
    }));
  });

  test('builds, and merges both bundles', () => {
    expect(resultsOf(jobs).slice(0, 3)).toEqual(['success', 'success', 'success']);
    for (const gate of [jobs.gate, jobs['plain-gate']]) expect(gate.jobs.merge.result).toBe('success');
    expect(jobs.gate.jobs['smoke-test'].log).toContain('answer(3) = 42');
  });

  test('sends the plain binding to six runners, musl, another CPU, 32-bit Windows and the oldest glibc', () => {
    const { include } = JSON.parse(jobs['plain-gate'].jobs.merge.outputs.matrix);
    expect(include.map((row) => Object.values(row).join(' ')).sort()).toEqual([
      'linux-musl/amd64 ubuntu-24.04 docker.io/library/eclipse-temurin:25-jre-alpine',
      'linux/aarch64 ubuntu-24.04-arm',
      `linux/aarch64 ubuntu-24.04-arm ${OLDEST}`,
      'linux/amd64 ubuntu-24.04',
      `linux/amd64 ubuntu-24.04 ${OLDEST}`,
      'linux/s390x ubuntu-24.04 docker.io/library/eclipse-temurin:25-jre-noble',
      'osx/aarch64 macos-latest',
      'osx/amd64 macos-15-intel',
      'windows/aarch64 windows-11-arm',
      'windows/amd64 windows-latest',
      'windows/x86 windows-latest',
    ]);
  });

  test('passes through the embedded loader on the legs that were played, and is red for the rest', () => {
    const { 'smoke-test': smokeTest, verdict } = jobs['plain-gate'].jobs;
    expect(smokeTest.log).toContain('through the embedded loader');
    expect(verdict.log).toContain('passed: linux/amd64 on ubuntu-24.04 with Java 25');
    expect(verdict.log).toContain(`passed: linux/amd64 in ${OLDEST} on ubuntu-24.04 with Java 25`);
    expect(verdict.result).toBe('failure');
  });

  test.each([
    ['s390x under qemu', tools.s390xJava],
    ['Windows under Wine', tools.windowsJava],
  ])("makes a plain bundle that a user's program can call on %s", (_, java) => {
    const cwd = scratch();
    new AdmZip(
      artifacts.artifacts.find(({ name }) => name.startsWith('turnkey.plain.jar.')).bytes,
    ).extractAllTo(cwd);
    const args = ['-Djava.io.tmpdir=.', '-Duser.home=.', '-cp', 'plain.jar', 'com.example.Example'];
    // It fails on a wrong answer. A pipe would stay open for as long as the helpers that Wine starts.
    expect(attempt(java, args, { cwd, stdio: 'ignore' }).status).toBe(0);
  });
});

describeWith(['java', 'javac', 'jar'], 'the Cargo and Maven release, up to its gate', () => {
  function standIn(script, { matrix, workspace }) {
    if (script.startsWith('cargo'))
      copyBuild('linux-amd64', join(workspace, 'target', matrix.target, 'release'));
    // With nothing to copy, dependency:copy-dependencies leaves no file.
    if (script.includes(' deploy ')) {
      const classes = scratch();
      run('javac', ['-d', classes, join(projectRoot, 'examples/hello/plain/com/example/Example.java')]);
      const jar = join(workspace, 'target/repository/com/example/example/1.0/example-1.0.jar');
      mkdirSync(dirname(jar), { recursive: true });
      run('jar', ['--create', '--file', jar, '-C', classes, '.']);
    }
    return /^(rustup|cargo|mvn) /.test(script);
  }

  test('passes for a binding with no dependencies, and says that it has none', async () => {
    const { jobs } = await playWorkflow(join(projectRoot, 'examples/workflows/release-cargo-maven.yml'), {
      artifacts: (await startRun()).artifacts,
      standIn,
      keeps: ({ target }) => target === undefined || target === 'x86_64-unknown-linux-gnu',
      without: ['publish'],
    });
    const { merge, 'smoke-test': smokeTest } = jobs.gate.jobs;
    expect(resultsOf(jobs.gate.jobs)).toEqual(['success', 'success', 'success']);
    expect(smokeTest.log).toContain('answer(3) = 42');
    expect(merge.log).toContain(
      '::warning title=classpath-artifact::This run has no artifact named "dependencies"',
    );
    expect(merge.summary).toContain('no artifact named "dependencies"');
  });
});

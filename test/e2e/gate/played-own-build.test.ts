// The examples in which the project keeps its own build and tests. CMake and Maven are replaced.
import { once } from 'node:events';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import AdmZip from 'adm-zip';
import { projectRoot } from '../../support/cache.ts';
import { examplePart, succeed } from '../../support/cli.ts';
import { copyBuild } from '../../support/github/prebuilt.ts';
import { playWorkflow } from '../../support/github/workflow-player.ts';
import { startRun } from '../../support/github/workflow-run.ts';
import { zipOf } from '../../support/inspect.ts';
import { jarOf } from '../../support/java.ts';
import { describeWith } from '../../support/needs.ts';
import { scratch } from '../../support/scratch.ts';
import { tools } from '../../support/tools.ts';
import { classesOf, inExamplePackage } from '../verdicts/classes.ts';

const SOURCE = readFileSync(join(projectRoot, 'examples/hello/plain/com/example/Example.java'), 'utf8');
const classes = () => classesOf({ 'com/example/Example.java': SOURCE }, []);
const resultsOf = (jobs) => Object.values(jobs).map(({ result }) => result);
const put = (workspace, files) => cpSync(scratch(files), workspace, { recursive: true });

/** `maven(script, workspace)` stands in for each step that calls Maven. */
function play(name, artifacts, maven, more) {
  function standIn(script, { workspace }) {
    // The checkout has libraries of the same name.
    rmSync(join(workspace, 'examples'), { recursive: true, force: true });
    if (script.startsWith('cmake --build')) copyBuild('linux-amd64', join(workspace, 'build'));
    return script.startsWith('cmake') || (script.startsWith('mvn') && maven(script, workspace));
  }
  const keeps = ({ os }) => os === undefined || os === 'ubuntu-24.04';
  return playWorkflow(join(projectRoot, 'examples/workflows', name), { artifacts, standIn, keeps, ...more });
}

describeWith(['java', 'javac', 'jar'], 'the release by its own build', () => {
  const mavenWith = (compiled) => (script, workspace) => {
    const parts = /-Dparts=([^"]+)/.exec(script)?.[1];
    if (parts === undefined) return true;
    put(join(workspace, 'target/classes'), compiled);
    const folder = script.includes(' deploy ') ? 'staged/com/example/example/1.0' : 'target';
    return `turnkey-bundle merge "${parts}" --jar target/classes --output target/classes
      mkdir -p ${folder} && jar --create --file ${folder}/example-1.0.jar -C target/classes .`;
  };

  test('publishes the JAR that it built again, unless that differs from the tested one', async () => {
    const { artifacts } = await startRun();
    const { jobs } = await play('release-own-build.yml', artifacts, mavenWith(classes()));
    expect(Object.values(jobs).find(({ result }) => result !== 'success')).toBeUndefined();
    expect(jobs.publish.log).toMatch(/inspect passed[^]*JReleaser would upload/);

    const changed = classesOf({ 'com/example/Example.java': SOURCE.replace('42', '43') }, []);
    const { publish } = (
      await play('release-own-build.yml', artifacts, mavenWith(changed), {
        done: { build: jobs.build, jar: jobs.jar, gate: jobs.gate },
      })
    ).jobs;
    expect(publish).toMatchObject({ result: 'failure', log: expect.stringContaining('Example.class') });
    expect(publish.log).not.toContain('JReleaser');
  });
});

describeWith(
  ['java', 'javac', 'jar', tools.junitConsole],
  'the pull request with a baseline and JUnit',
  () => {
    const TEST = `import java.nio.file.*; import org.junit.jupiter.api.*;
    class ExampleTest {
      @Test void readsTheCheckout() throws Exception {
        String expected = Files.readAllLines(Paths.get(System.getenv("TEST_DATA"), "answer.txt")).get(0);
        Assertions.assertEquals(expected, "" + Example.answer(3));
      }
      @Test @Disabled void later() {}
      @Test void breaks() { Assertions.fail("The key is " + System.getenv("KEY")); }
    }`;

    function maven(script, workspace) {
      const tests = classesOf(inExamplePackage({ ExampleTest: TEST }), [
        scratch(classes()),
        tools.junitConsole,
      ]);
      put(workspace, {
        'target/example-1.1.jar': zipOf(classes()),
        'target/example-1.1-tests.jar': readFileSync(jarOf(scratch(tests))),
        'test-jars/console.jar': readFileSync(tools.junitConsole),
        'src/test/data/answer.txt': '42',
      });
      return script.replace(/^mvn .*/gm, '');
    }

    /** Its last release had a further platform. */
    async function startRepository() {
      const cwd = scratch({ 'example.jar': zipOf(classes()) });
      succeed(['merge', examplePart('linux-amd64'), examplePart('linux-aarch64'), '--jar', 'example.jar'], {
        cwd,
      });
      const files = {
        '/com/example/example/maven-metadata.xml':
          '<metadata><versioning><release>1.0</release><versions><version>1.0</version></versions></versioning></metadata>',
        '/com/example/example/1.0/example-1.0.jar': readFileSync(join(cwd, 'bundle.jar')),
      };
      const server = createServer(({ url }, response) =>
        response.writeHead(url in files ? 200 : 404).end(files[url]),
      );
      await once(server.listen(0, '127.0.0.1'), 'listening');
      return server;
    }

    test('shows what differs, counts the tests, and uploads the report of a failure', async () => {
      const [{ artifacts }, server] = await Promise.all([startRun(), startRepository()]);
      const { jobs } = await play('pull-request-junit.yml', artifacts, maven, {
        alsoWith: {
          'baseline-repository': `http://127.0.0.1:${server.address().port}`,
          ignore: 'missing-platform',
        },
        alsoSecrets: { env: 'KEY=hunter2' },
      }).finally(() => server.close());
      const { merge, 'smoke-test': smokeTest, verdict } = jobs.gate.jobs;
      expect(resultsOf(jobs.gate.jobs)).toEqual(['success', 'failure', 'failure']);
      expect(merge.summary.split('\n\n').slice(1, 3)).toEqual([
        expect.stringMatching(/^This JAR differs from the baseline, com.example.*1\.0/),
        expect.stringContaining('| linux/aarch64 |'),
      ]);
      for (const { summary, log } of [smokeTest, verdict]) {
        expect(summary).toContain('| 1 failed, 1 passed, 1 skipped |');
        expect(log).toContain('The key is ${KEY}');
        expect(summary + log).not.toContain('hunter2');
      }
      const { bytes } = artifacts.artifacts.find(({ name }) =>
        name.startsWith('turnkey.bundle.reports.linux-amd64.'),
      );
      expect(new AdmZip(bytes).getEntries().map(({ entryName }) => entryName)).toContainEqual(
        expect.stringMatching(/^java-\d+\/reports\/TEST-junit-jupiter.xml$/),
      );
    });
  },
);

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import AdmZip from 'adm-zip';
import { PLATFORMS } from '../../../src/model/platform.ts';
import { exampleJar } from '../../support/cli.ts';
import { playWorkflow } from '../../support/github/workflow-player.ts';
import { startRun } from '../../support/github/workflow-run.ts';
import { zipOf } from '../../support/inspect.ts';
import { describeWith } from '../../support/needs.ts';
import { mavenJar, tools } from '../../support/tools.ts';

const resultsOf = ({ jobs }) => Object.values(jobs).map(({ result }) => result);
const verdictsIn = ({ artifacts }) => artifacts.artifacts.filter(({ name }) => name.includes('.verdict.'));
const NO_OUTPUTS = { artifact: '', 'jars-artifact': '', sha256: '', platforms: '' };

describeWith(['java', tools.turnkeySupport], 'the gate workflow', () => {
  let built;

  beforeAll(async () => {
    built = await startRun();
    await built.build(['linux-amd64']);
    built.artifacts.add('jar', { 'hello-1.0.jar': readFileSync(exampleJar), 'hello-1.0-sources.jar': '' });
    built.artifacts.add('classpath', { 'support.jar': readFileSync(tools.turnkeySupport) });
  });

  async function gate(inputs, { dies, run = built } = {}) {
    const { artifacts } = await run.copy();
    const played = await playWorkflow('gate.yml', {
      with: { prefix: 'com/example', ...inputs },
      artifacts,
      dies,
    });
    return { ...played, artifacts };
  }

  test.concurrent("takes the binding's JAR from an artifact, and outputs the verified bundle", async () => {
    const played = await gate({
      builds: JSON.stringify({ build: { result: 'success' }, jar: { result: 'success' } }),
      'jar-artifact': 'jar',
      'classpath-artifact': 'classpath',
      'main-class': 'com.example.Example',
    });
    expect(resultsOf(played)).toEqual(['success', 'success', 'success']);
    expect(played.jobs['smoke-test'].log).toContain('answer(3) = 42');
    expect(played.jobs.merge.log).not.toContain('classpath-artifact');
    expect(verdictsIn(played)).toHaveLength(1);
    expect(played.outputs).toMatchObject({
      platforms: 'linux/amd64',
      sha256: expect.stringMatching(/^\w{64}$/),
    });
    const { bytes } = played.artifacts.artifacts.find(({ name }) => name === played.outputs.artifact);
    expect(new AdmZip(bytes).getEntries().map(({ entryName }) => entryName)).toEqual(['hello-1.0.jar']);
  });

  test.concurrent('passes on loader and per-platform, and outputs the further JARs', async () => {
    const played = await gate({
      'jar-artifact': 'jar',
      loader: 'embedded',
      'per-platform': true,
      'main-class': 'com.example.Example',
    });
    expect(resultsOf(played)).toEqual(['success', 'success', 'success']);
    expect(played.jobs['smoke-test'].log).toContain('through the embedded loader');
    const { bytes } = played.artifacts.artifacts.find(({ name }) => name === played.outputs['jars-artifact']);
    expect(new AdmZip(bytes).getEntries().map(({ entryName }) => entryName)).toEqual([
      'hello-1.0-classes.jar',
      'hello-1.0-linux-x86_64.jar',
    ]);
  });

  test.concurrent('fails when the class path artifact cannot be downloaded', async () => {
    const run = await built.copy();
    run.artifacts.addRaw('damaged', 'no zip');
    const played = await gate({ 'classpath-artifact': 'damaged' }, { run });
    expect(resultsOf(played)).toEqual(['failure', 'skipped', 'failure']);
  });

  test.concurrent('takes the name of the class path artifact as it is, not as a pattern', async () => {
    const run = await built.copy();
    run.artifacts.add('jars [8]', { 'support.jar': readFileSync(tools.turnkeySupport) });
    const played = await gate({ 'classpath-artifact': 'jars [8]' }, { run });
    expect(resultsOf(played)).toEqual(['success', 'success', 'success']);
    expect(played.jobs.merge.log).not.toContain('classpath-artifact');
  });

  describe('with a finished JAR', () => {
    const zstd = () => readFileSync(mavenJar('com.github.luben:zstd-jni:1.6.0-1'));
    const HERE_ONLY = {
      'bundle-artifact': 'finished',
      runners: PLATFORMS.filter((each) => each !== 'linux/amd64')
        .map((each) => `${each}: none`)
        .join('\n'),
      'allow-untested': '*/*',
      prefix: '',
    };

    async function gateOn(jar, inputs = {}) {
      const run = await startRun();
      run.artifacts.add('finished', { 'zstd-jni.jar': jar });
      return gate({ ...HERE_ONLY, ...inputs }, { run });
    }

    test.concurrent('inspects it, has its own loader load it, and outputs those very bytes', async () => {
      const played = await gateOn(zstd());
      expect(resultsOf(played)).toEqual(['success', 'success', 'success']);
      expect(played.jobs['smoke-test'].log).toContain('The binding did the loading');
      expect(played.outputs.sha256).toBe(createHash('sha256').update(zstd()).digest('hex'));
      expect(played.outputs.platforms.split('\n')).toEqual(
        expect.arrayContaining(['linux/amd64', 'osx/aarch64']),
      );
    });

    test.concurrent('fails when its loader does not find the library', async () => {
      const zip = new AdmZip(zstd());
      const entry = zip.getEntries().find(({ entryName }) => /^linux\/amd64\/.+so$/.test(entryName));
      zip.addFile(entry.entryName.replace('amd64', 'x86_64'), entry.getData());
      zip.deleteFile(entry.entryName);
      const played = await gateOn(zip.toBuffer());
      expect(resultsOf(played)).toEqual(['success', 'failure', 'failure']);
      expect(played.outputs).toEqual(NO_OUTPUTS);
    });

    test.concurrent('inspects it with the classes of the class path artifact', async () => {
      const only = (ending) => {
        const entries = new AdmZip(zstd()).getEntries().filter(({ entryName }) => ending.test(entryName));
        return zipOf(Object.fromEntries(entries.map((entry) => [entry.entryName, entry.getData()])));
      };
      const run = await startRun();
      run.artifacts.add('finished', { 'libraries.jar': only(/^linux\/amd64\/.+so$/) });
      run.artifacts.add('classes', { 'classes.jar': only(/\.class$/) });
      const played = await gate({ ...HERE_ONLY, 'classpath-artifact': 'classes', 'max-java': '7' }, { run });
      expect(resultsOf(played)).toEqual(['failure', 'skipped', 'failure']);
      expect(played.jobs.merge.log).toMatch(/com\.github\.luben\.zstd\.\S+ needs Java/);
    });

    test.concurrent('refuses the inputs of a merge', async () => {
      const played = await gateOn(zstd(), { loader: 'embedded' });
      expect(resultsOf(played)).toEqual(['failure', 'skipped', 'failure']);
      expect(played.jobs.merge.log).toContain('bundle-artifact is tested as it is');
    });
  });

  test.concurrent('gives a failing verdict when there is no bundle', async () => {
    const played = await gate({}, { run: await startRun() });
    expect(resultsOf(played)).toEqual(['failure', 'skipped', 'failure']);
    expect(played.jobs.verdict.log).toContain('This run has no bundle');
    expect(played.outputs).toEqual(NO_OUTPUTS);
  });

  test.concurrent('fails when a build job failed, although the rest loads', async () => {
    const played = await gate({
      builds: JSON.stringify({ linux: { result: 'success' }, mac: { result: 'failure' } }),
    });
    expect(resultsOf(played)).toEqual(['success', 'success', 'failure']);
    expect(played.jobs.verdict.log).toContain('A build did not succeed (failure)');
    expect(verdictsIn(played)).toHaveLength(0);
    expect(played.outputs).toEqual(NO_OUTPUTS);
  });

  test.concurrent('fails when one of two runners for a platform dies without a result', async () => {
    const played = await gate(
      { runners: 'linux/amd64: old, new' },
      { dies: ({ runner }) => runner === 'old' },
    );
    expect(resultsOf(played)).toEqual(['success', 'failure', 'failure']);
    expect(played.outputs).toEqual(NO_OUTPUTS);
  });

  test.concurrent.each([
    ['', 'failure'],
    ['linux/amd64', 'success'],
  ])('with no runner at all and allow-untested "%s" ends in %s', async (allowed, verdict) => {
    const played = await gate({ runners: 'linux/amd64: none', 'allow-untested': allowed });
    expect(resultsOf(played)).toEqual(['success', 'skipped', verdict]);
  });

  test.concurrent('the cases in must-fail.yml each fail for their reason', async () => {
    const { jobs } = await playWorkflow('must-fail.yml', {
      artifacts: (await startRun()).artifacts,
    });
    expect(jobs.refusals.log.match(/^\S+ failed with/gm)).toHaveLength(4);
    expect(jobs.refusals.result).toBe('success');
  });
});

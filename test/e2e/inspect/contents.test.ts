// Published JARs and real compilers' output, for the rules that test/commands/inspect-*.test.ts cover in detail.
import { readFileSync } from 'node:fs';
import AdmZip from 'adm-zip';
import { turnkey } from '../../support/cli.ts';
import { alarmsOf, inspectFiles, messageOf } from '../../support/inspect.ts';
import { describeWith } from '../../support/needs.ts';
import { mavenJar } from '../../support/tools.ts';
import { libraryOf } from '../rules/fixtures.ts';

const wildfly = mavenJar('org.wildfly.openssl:wildfly-openssl-linux-x86_64:2.2.2.Final');
const zstd = mavenJar('com.github.luben:zstd-jni:1.5.2-5');
const leptonica = mavenJar('org.bytedeco:leptonica:1.84.1-1.5.10:linux-x86_64');

describeWith([wildfly, zstd, leptonica], 'published JARs', () => {
  test("WildFly's JAR for Linux has sources in place of its library", () => {
    expect(alarmsOf(turnkey(['inspect', wildfly]))).toEqual(['error no-natives']);
  });

  test('zstd-jni has two libraries of older releases', () => {
    const { findings } = turnkey(['inspect', zstd]).result;
    expect(findings.filter(({ rule }) => rule === 'stale-library').map(({ file }) => file)).toEqual([
      'libzstd-jni-1.4.9-3.so',
      'libzstd-jni-1.4.9-4.so',
    ]);
  });

  test('Leptonica cannot do without the library that its baseline has', () => {
    const kept = new AdmZip(readFileSync(leptonica))
      .getEntries()
      .filter(({ entryName }) => entryName.endsWith('libjnileptonica.so'));
    const files = Object.fromEntries(kept.map((entry) => [entry.entryName, entry.getData()]));
    const found = inspectFiles(files, '--baseline', leptonica);
    expect(found.errors).toEqual(['missing-dependency']);
    expect(messageOf(found, 'missing-dependency')).toContain('libleptonica.so.6, which is no longer bundled');
  });
});

describeWith(['clang', 'ld.lld'], "Clang's libraries", () => {
  const builtFor = (target) =>
    libraryOf('int answer(void) { return 42; }', ['-target', target, '-fuse-ld=lld', '-nostdlib'], 'clang');
  const misplaced = (files) =>
    inspectFiles(files)
      .result.findings.filter(({ rule }) => rule === 'wrong-architecture')
      .map(({ path }) => path);

  test('are told apart by their floating-point ABI', () => {
    const [soft, hard] = [builtFor('arm-linux-gnueabi'), builtFor('armv7-linux-gnueabihf')];
    expect(misplaced({ 'linux-armel/liba.so': soft, 'linux-armhf/liba.so': hard })).toEqual([]);
    expect(misplaced({ 'linux-armel/liba.so': hard, 'linux-armhf/liba.so': soft })).toHaveLength(2);
  });

  test('are told apart by their byte order', () => {
    const [big, little] = [builtFor('powerpc64-linux-gnu'), builtFor('powerpc64le-linux-gnu')];
    expect(misplaced({ 'linux-ppc64/liba.so': big, 'linux-ppc64le/liba.so': little })).toEqual([]);
    expect(misplaced({ 'linux-ppc64/liba.so': little, 'linux-ppc64le/liba.so': little })).toEqual([
      'linux-ppc64/liba.so',
    ]);
  });
});

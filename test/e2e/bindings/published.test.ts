import { join } from 'node:path';
import { filesIn, rezip } from '../../support/cli.ts';
import { describeWith } from '../../support/needs.ts';
import { run } from '../../support/process.ts';
import { scratch } from '../../support/scratch.ts';
import { expectBreaks, expectGreen, expectRed, expectWorks } from '../verdicts/expectations.ts';
import { LINUX, WINDOWS } from '../verdicts/machines.ts';
import { AARCH64, command, runUser, S390X, smokeTest, userProgram, X86 } from './finished-jar.ts';
import { JNA, LZ4, SQLITE, ZSTD } from './published.ts';

/** An emulated JVM is slow, so the further CPUs get one JAR each. */
const MACHINES = new Map([
  [SQLITE, [LINUX, AARCH64, WINDOWS]],
  [ZSTD, [LINUX, AARCH64, WINDOWS, S390X]],
  [JNA, [LINUX, AARCH64, WINDOWS]],
  // qemu lists the code of this JAR's x86 library as not executable.
  [LZ4, [LINUX, AARCH64, WINDOWS, X86]],
]);

const UNDEFINED_INSTRUCTION = Buffer.of(0x0f, 0x0b);

/** A library whose tables are whole, so that only running it shows the damage. */
function withoutCode(library) {
  const sections = run('readelf', ['--sections', '--wide', 'library'], { cwd: scratch({ library }) });
  const [, offset, size] = /\.text +PROGBITS +\w+ (\w+) (\w+)/.exec(sections).map((hex) => parseInt(hex, 16));
  return Buffer.from(library).fill(UNDEFINED_INSTRUCTION, offset, offset + size);
}

const cutShort = (library) => library.subarray(0, library.length >> 2);

for (const [{ name, jar, linuxEntry, statements }, machines] of MACHINES) {
  const program = () => userProgram(statements, [jar]);

  for (const machine of machines) {
    describeWith([...machine.needs, jar], `${name} on ${machine.name}`, () => {
      test('passes through its own loader', () => {
        expectWorks(runUser(machine, jar, program()));
        expectGreen(smokeTest(machine, jar));
      });
    });
  }

  describeWith([...LINUX.needs, 'readelf', jar], `a copy of ${name}`, () => {
    test.each([
      ['is cut short', cutShort],
      ['has lost its code', withoutCode],
    ])('fails when its library %s', (_, damage) => {
      const copy = rezip(jar, { [linuxEntry]: damage(filesIn(jar)[linuxEntry]) });
      expectBreaks(runUser(LINUX, copy, program()));
      expectRed(smokeTest(LINUX, copy), damage === cutShort ? linuxEntry.split('/').at(-1) : 'SIGILL');
    });
  });
}

describeWith([...LINUX.needs, ZSTD.jar], 'what a published JAR has not proved', () => {
  test('report wants a result for each platform', () => {
    const result = join(scratch(), 'result.json');
    expectGreen(smokeTest(LINUX, ZSTD.jar, '--output', result));
    expectRed(command('report', ZSTD.jar, result), 'windows/amd64');
  });
});

import { elfDebugBytes } from '../native/debug-info.ts';
import type { Details, Facts } from '../native/facts.ts';
import { nameBudget } from '../native/name-budget.ts';
import { isJniName, symbolHashAt, type ImportedSymbol, type Symbols } from '../native/symbols.ts';
import { DT_FLAGS_1, DT_VERSYM, SHN_UNDEF } from './constants.ts';
import { ElfFile } from './file.ts';
import { floatAbiOf } from './float-abi.ts';
import { leaksOf } from './leaks.ts';
import { EM_386, EM_ARM, EM_S390, EM_X86_64 } from './machines.ts';
import { cpuLevelOf } from './notes.ts';
import { forEachRelocation } from './relocations.ts';
import { staticTlsOf } from './static-tls.ts';
import { symbolTable } from './symbols.ts';
import { versionNeeds } from './versions.ts';

const PT_GNU_STACK = 0x6474e551;
const PF_X = 1;
const DT_TEXTREL = 22;
const DT_BIND_NOW = 24;
const DT_FLAGS = 30;
const DF_TEXTREL = 4;
const DF_BIND_NOW = 8;
const DF_1_NOW = 1;
const STB_LOCAL = 0;
const STB_WEAK = 2;
const STV_INTERNAL = 1;
const STV_HIDDEN = 2;
const MOST_EXAMPLES = 5;

/** A symbol version that some dependency must have, with a few of the symbols that ask for it. */
type NeededVersion = Facts['versions'][number];

export function examineElf(bytes: Buffer): Details {
  const elf = new ElfFile(bytes);
  const charge = nameBudget(bytes.length);
  const text = (offset: number): string => charge(elf.strings.text(offset));
  const versions = new Map<number, NeededVersion & { weak: boolean }>();
  for (const need of versionNeeds(elf)) {
    for (const { index, name, weak } of need.versions)
      versions.set(index, { library: text(need.file), name: text(name), symbols: [], weak });
  }
  const symbols = readSymbols(elf, versions, text);
  const stack = elf.segments.find(({ type }) => type === PT_GNU_STACK);
  return {
    versions: [...versions.values()]
      .filter(({ weak }) => !weak)
      .map(({ library, name, symbols }) => ({ library, name, symbols })),
    // Without the header, glibc goes by what was usual when the CPU's port began.
    executableStack: stack
      ? (stack.flags & PF_X) !== 0
      : [EM_386, EM_X86_64, EM_ARM, EM_S390].includes(elf.machine),
    pageSize: elf.loads.reduce((least, { alignment }) => Math.min(least, alignment), 1 << 30),
    cpuLevel: cpuLevelOf(elf),
    floatAbi: floatAbiOf(elf),
    staticTls: staticTlsOf(elf),
    textRelocations: elf.value(DT_TEXTREL) !== undefined || hasFlag(elf, DT_FLAGS, DF_TEXTREL),
    debugBytes: elfDebugBytes(elf),
    leaks: leaksOf(elf, symbols.exportHashes),
    symbols,
  };
}

export function elfExports(bytes: Buffer): string[] {
  const elf = new ElfFile(bytes);
  const charge = nameBudget(bytes.length);
  const { size, st_info, st_other, st_shndx } = elf.layout.symbol;
  const table = symbolTable(elf);
  const names: string[] = [];
  for (let at = size; at < table.length; at += size) {
    const isDefined = table.u8(at + st_info) >> 4 !== STB_LOCAL && table.u16(at + st_shndx) !== SHN_UNDEF;
    if (isDefined && isVisible(table.u8(at + st_other))) names.push(charge(elf.strings.text(table.u32(at))));
  }
  return names;
}

const hasFlag = (elf: ElfFile, tag: number, bit: number): boolean => ((elf.value(tag) ?? 0) & bit) !== 0;

const isVisible = (other: number): boolean => (other & 3) !== STV_INTERNAL && (other & 3) !== STV_HIDDEN;

function readSymbols(
  elf: ElfFile,
  versions: ReadonlyMap<number, NeededVersion>,
  text: (offset: number) => string,
): Symbols {
  const { size, st_info, st_other, st_shndx } = elf.layout.symbol;
  const table = symbolTable(elf);
  const strings = elf.strings.buffer;
  const versionTable = elf.tableOffset(DT_VERSYM);
  const isEager = eagerSymbols(elf);
  const hashes = new Uint32Array(table.length / size);
  const imports: ImportedSymbol[] = [];
  const jniExports: string[] = [];
  let exported = 0;

  for (let index = 1; index < hashes.length; index++) {
    const at = index * size;
    const name = table.u32(at);
    const binding = table.u8(at + st_info) >> 4;
    if (binding === STB_LOCAL || name === 0) continue;
    if (table.u16(at + st_shndx) === SHN_UNDEF) {
      const version =
        versionTable === undefined
          ? undefined
          : versions.get(elf.bytes.u16(versionTable + 2 * index) & 0x7fff);
      if (version && version.symbols.length < MOST_EXAMPLES) version.symbols.push(text(name));
      if (binding !== STB_WEAK)
        imports.push({ name: text(name), from: version?.library, lazy: !isEager(index) });
      continue;
    }
    if (!isVisible(table.u8(at + st_other))) continue;
    hashes[exported++] = symbolHashAt(strings, name);
    // A "J" at the start, or after "_Z" and a length, spares decoding all the other names.
    if ([0, 3, 4, 5].some((distance) => strings[name + distance] === 0x4a) && isJniName(text(name)))
      jniExports.push(text(name));
  }
  return { exportHashes: hashes.slice(0, exported).sort(), imports, reexports: false, jniExports };
}

/** Whether the symbol with an index is bound at load, as data and the addresses of functions are. */
function eagerSymbols(elf: ElfFile): (index: number) => boolean {
  if (
    elf.value(DT_BIND_NOW) !== undefined ||
    hasFlag(elf, DT_FLAGS, DF_BIND_NOW) ||
    hasFlag(elf, DT_FLAGS_1, DF_1_NOW)
  )
    return () => true;

  const eager = new Set<number>();
  forEachRelocation(elf, 'eager', (symbol) => {
    if (symbol !== 0) eager.add(symbol);
  });
  return (index) => eager.has(index);
}

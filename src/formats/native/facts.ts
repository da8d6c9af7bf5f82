import * as v from 'valibot';
import { examineElf } from '../elf/examine.ts';
import { parseImage } from '../macho/image.ts';
import { signatureMatches } from '../macho/signature.ts';
import { machOSymbols } from '../macho/symbols.ts';
import { macOsBuild, versionText } from '../macho/target.ts';
import { Image } from '../pe/image.ts';
import { peSymbols } from '../pe/symbols.ts';
import { windowsImportsAmong } from '../pe/windows-versions.ts';
import { machODebugBytes, peDebugBytes } from './debug-info.ts';
import type { Library } from './library.ts';
import type { Symbols } from './symbols.ts';

const texts = v.optional(v.array(v.string()), []);

/** All that the rules need to know of one library. Parts store it, so a new field needs a default. */
export const FactsSchema = v.object({
  format: v.picklist(['elf', 'macho', 'pe']),
  ownName: v.optional(v.string()),
  dependencies: v.array(
    v.object({
      name: v.string(),
      kind: v.picklist(['required', 'weak', 'delayed']),
      isDelayInit: v.optional(v.boolean()),
    }),
  ),
  /** DT_RPATH or LC_RPATH. */
  rpath: texts,
  runpath: texts,
  versions: v.optional(v.array(v.object({ library: v.string(), name: v.string(), symbols: texts })), []),
  minimumOs: v.optional(v.string()),
  /** The macOS SDK that it was linked with. "0.0" if it does not say. */
  sdk: v.optional(v.string()),
  windowsImports: v.optional(
    v.array(v.object({ name: v.string(), library: v.string(), version: v.string() })),
  ),
  /** Such as "x86-64-v3". */
  cpuLevel: v.optional(v.string()),
  /** How code for 32-bit ARM passes floating-point values, if it says. */
  floatAbi: v.optional(v.picklist(['hard', 'soft'])),
  /** The bytes that it takes of each thread's static TLS. */
  staticTls: v.optional(v.number()),
  textRelocations: v.optional(v.boolean()),
  debugBytes: v.optional(v.number()),
  /** The well-known libraries inside it, whose calls another copy in the process would take. */
  leaks: v.optional(v.array(v.string())),
  executableStack: v.optional(v.boolean()),
  /** The largest page size that it loads with. */
  pageSize: v.optional(v.number()),
  signature: v.optional(v.picklist(['none', 'ad-hoc', 'certificate', 'stale']), 'none'),
  jniExports: texts,
  /** What nothing in its folder or on the system provides. Known only once the whole folder has been read. */
  undefinedSymbols: v.optional(
    v.array(
      v.object({
        name: v.string(),
        from: v.optional(v.string()),
        lazy: v.boolean(),
        /** A library whose exports are not known may have brought it into the process. */
        isDoubtful: v.optional(v.boolean()),
      }),
    ),
    [],
  ),
});

export type Facts = v.InferOutput<typeof FactsSchema>;

/** What only the reader of a format knows. */
export type Details = Partial<Facts> & { readonly symbols: Symbols };

/** `library` is what `readLibrary` made of the same bytes. */
export function examine(bytes: Buffer, library: Library): { facts: Facts; symbols: Symbols } {
  const { symbols, ...details } = detailsOf(bytes, library);
  const { format, ownName, dependencies } = library;
  const none = { rpath: [], runpath: [], versions: [], undefinedSymbols: [] };
  const jniExports = [...new Set(symbols.jniExports)].sort();
  return {
    symbols,
    facts: {
      format,
      ownName,
      dependencies: [...dependencies],
      ...none,
      signature: 'none',
      ...details,
      jniExports,
    },
  };
}

function detailsOf(bytes: Buffer, library: Library): Details {
  switch (library.format) {
    case 'elf':
      return { rpath: [...library.rpath], runpath: [...library.runpath], ...examineElf(bytes) };
    case 'macho': {
      const image = parseImage(bytes);
      return {
        sdk: versionText(macOsBuild(image)?.sdk ?? 0),
        debugBytes: machODebugBytes(image),
        rpath: [...library.rpaths],
        minimumOs: library.minimumOs,
        signature: library.signature === 'none' || signatureMatches(bytes) ? library.signature : 'stale',
        symbols: machOSymbols(bytes),
      };
    }
    case 'pe': {
      const symbols = peSymbols(bytes);
      return {
        signature: library.signature,
        windowsImports: windowsImportsAmong(symbols.imports),
        debugBytes: peDebugBytes(new Image(bytes)),
        symbols,
      };
    }
  }
}

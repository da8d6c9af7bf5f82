import * as v from 'valibot';
import { groupBy } from '../../model/collections.ts';
import type { Finding } from '../../model/finding.ts';
import { parseVersioned, PlatformSchema } from '../../model/schema.ts';
import { StoredFindingSchema, worded } from '../../model/warnings.ts';
import { messageFor } from '../../model/wording.ts';
import { isClassifier } from '../maven/classifiers.ts';

// It lies in the archive's comment, where no class loader, signature or module system sees it.

export const MERGE_RECORD_FORMAT = 1;
const MARK = 'turnkey-bundle merge record\n';
/** A comment holds 65,535 bytes, and some zip readers search less than that for the end of the archive. */
const MOST_BYTES = 30_000;

const PlacementSchema = v.object({
  platform: PlatformSchema,
  /** The entries of the roots and the included libraries. Their dependencies lie beside them. */
  paths: v.array(v.string()),
  excluded: v.array(v.string()),
});

const PlatformJarSchema = v.object({
  classifier: v.pipe(v.string(), v.check(isClassifier)),
  platforms: v.tupleWithRest([PlatformSchema], PlatformSchema),
  manifestCrc32: v.number(),
});

const MergeRecordSchema = v.object({
  formatVersion: v.literal(MERGE_RECORD_FORMAT),
  findings: v.array(StoredFindingSchema),
  placements: v.optional(v.array(PlacementSchema), []),
  jars: v.optional(v.array(PlatformJarSchema)),
  superseded: v.optional(v.array(v.number())),
});

export type RecordedPlacement = v.InferOutput<typeof PlacementSchema>;
export type RecordedJar = v.InferOutput<typeof PlatformJarSchema>;

/** What later steps need to know of a merge, and cannot read from the bundle's entries. */
export interface MergeRecord {
  /** The warnings of collect and merge, for report to repeat. */
  readonly findings: readonly Finding[];
  /** With a layout of the JAR's own, there is no turnkey.xml to say this. */
  readonly placements: readonly RecordedPlacement[];
  /** The platforms' JARs, if the project chose their classifiers or lines of their manifests. */
  readonly jars?: readonly RecordedJar[];
  /** The CRC-32 of each library that an earlier merge had put into the binding's JAR, and that this one replaced. */
  readonly superseded?: readonly number[];
}

/** Empty where there is nothing to say. */
export function formatMergeRecord({ findings, placements, jars, superseded }: MergeRecord): Buffer {
  if (findings.length + placements.length === 0 && !jars && !superseded) return Buffer.alloc(0);
  const attempts = [
    () => findings.map((each) => worded(each)),
    ...[Infinity, 20, 3].map(
      (most) => () => firstOfEachRule(findings, most).map((each) => messageOnly(each)),
    ),
    () => firstOfEachRule(findings, 1).map((each) => messageOnly({ ...each, cause: undefined }, 200)),
  ];
  for (const kept of [
    { placements, jars, superseded },
    { placements, jars },
    { placements: [], jars },
  ]) {
    for (const attempt of attempts) {
      const record = encode(attempt(), kept);
      if (record.length <= MOST_BYTES) return record;
    }
  }
  return Buffer.alloc(0);
}

/** Half the size, as earlier releases stored it. */
function messageOnly(finding: Finding, longest?: number): object {
  const { rule, severity, platform, file, path, cause, ignored, provisional } = finding;
  const message = messageFor(finding).slice(0, longest);
  return { rule, severity, platform, file, path, message, cause, ignored, provisional };
}

function firstOfEachRule(findings: readonly Finding[], most: number): Finding[] {
  return [...groupBy(findings, ({ rule, severity }) => `${rule} ${severity}`).values()].flatMap((alike) => {
    if (alike.length <= most) return alike;
    const { rule, severity, ignored } = alike[0];
    const statement = `${alike.length - most} more like this. The logs of collect and merge have them all.`;
    return [...alike.slice(0, most), { rule, severity, ignored, statement }];
  });
}

/** In ASCII, since Java refuses a comment that is not valid in its charset. */
function encode(findings: readonly object[], { placements, ...rest }: Omit<MergeRecord, 'findings'>): Buffer {
  const record = {
    formatVersion: MERGE_RECORD_FORMAT,
    findings,
    ...(placements.length > 0 && { placements }),
    ...rest,
  };
  const json = JSON.stringify(record).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return Buffer.from(`${MARK}${json}\n`);
}

/** Empty for any other comment. */
export function parseMergeRecord(comment: Buffer): MergeRecord {
  if (comment.toString('latin1', 0, MARK.length) !== MARK) return { findings: [], placements: [] };
  const { findings, placements, jars, superseded } = parseVersioned(
    comment.subarray(MARK.length),
    MergeRecordSchema,
    MERGE_RECORD_FORMAT,
    'its merge record',
  );
  return { findings, placements, jars, superseded };
}

/** Each step is a range of the source to copy, as its start and its length, or bytes in base64 to insert. */
export type BytePatch = readonly (string | readonly [start: number, length: number])[];

/** A shorter match costs more as a range than as text. */
const MIN_MATCH = 12;
/** Bounds the work for two files that have little in common. */
const MAX_SEARCHES = 1000;

/** The patch that makes `target` from `source`. It is short if they differ in few places, as a class does after an edit. */
export function patchBetween(source: Buffer, target: Buffer): BytePatch {
  const patch: BytePatch[number][] = [];
  let [copiedUpTo, shift, searches] = [0, 0, 0];
  const insertUpTo = (end: number): void => {
    if (end > copiedUpTo) patch.push(target.toString('base64', copiedUpTo, end));
  };
  for (let at = 0; at + MIN_MATCH <= target.length && searches < MAX_SEARCHES; searches++) {
    const wanted = target.subarray(at, at + MIN_MATCH);
    const ahead = source.indexOf(wanted, at + shift);
    const start = ahead < 0 ? source.indexOf(wanted) : ahead;
    if (start < 0) {
      at++;
      continue;
    }
    let length = MIN_MATCH;
    while (at + length < target.length && source[start + length] === target[at + length]) length++;
    insertUpTo(at);
    patch.push([start, length]);
    shift = start - at;
    copiedUpTo = at += length;
  }
  insertUpTo(target.length);
  return patch;
}

export const applyPatch = (source: Buffer, patch: BytePatch): Buffer =>
  Buffer.concat(
    patch.map((step) =>
      typeof step === 'string' ? Buffer.from(step, 'base64') : source.subarray(step[0], step[0] + step[1]),
    ),
  );

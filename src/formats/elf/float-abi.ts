import type { Facts } from '../native/facts.ts';
import type { ElfFile } from './file.ts';
import { EM_ARM } from './machines.ts';

const E_FLAGS_32 = 36;
const EF_ARM_ABI_FLOAT_SOFT = 0x200;
const EF_ARM_ABI_FLOAT_HARD = 0x400;

/** Before version 5 of ARM's EABI, the same flags had other meanings. */
export function floatAbiOf({ machine, bytes }: ElfFile): Facts['floatAbi'] {
  const flags = machine === EM_ARM ? bytes.u32(E_FLAGS_32) : 0;
  if (flags >>> 24 !== 5) return undefined;
  if (flags & EF_ARM_ABI_FLOAT_SOFT) return 'soft';
  return flags & EF_ARM_ABI_FLOAT_HARD ? 'hard' : undefined;
}

import type { CrashLog } from '../../smoke-test/jvm/crash-log.ts';
import type { Detail } from '../rule.ts';

const MOST_FRAMES = 8;

/** Where the JVM crashed, a frame a line. None if it did not. */
export function framesOf({ crashLog }: { readonly crashLog?: CrashLog }): Detail[] {
  const listed = (heading: string, frames: readonly string[] = []): Detail[] => {
    const more = frames.length > MOST_FRAMES ? [`and ${frames.length - MOST_FRAMES} more`] : [];
    const lines = [...frames.slice(0, MOST_FRAMES), ...more];
    return lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];
  };
  return [
    ...listed('native frames:', crashLog?.nativeFrames),
    ...listed('Java frames:', crashLog?.javaFrames),
  ];
}

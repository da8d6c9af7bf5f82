import { leafOf } from '../../model/glob.ts';
import type { Result } from '../../model/result.ts';
import { count, formatSize } from '../../model/text.ts';
import { code, folded, table, text, unbroken } from './markdown.ts';

export function differences({ changes = [] }: Result): string | undefined {
  if (changes.length === 0) return undefined;
  return table(
    ['Platform', 'Differs in', 'Baseline', 'This JAR'],
    changes.map(({ platform, subject, before, after }) => [platform, subject, before, after].map(text)),
  );
}

export function uncheckedFiles({ unchecked = [] }: Result): string | undefined {
  if (unchecked.length === 0) return undefined;
  const rows = unchecked.map(({ path, size, reason }) => [
    code(path),
    unbroken(formatSize(size)),
    text(reason),
  ]);
  return folded(count(unchecked.length, 'unchecked file'), table(['File', 'Size', 'Why'], rows));
}

export function classifiedJars({ jars = [] }: Result): string | undefined {
  if (jars.length === 0) return undefined;
  const rows = jars.map(({ path, size, platform = 'classes only', platforms = [platform] }) => [
    code(leafOf(path)),
    platforms.join(', '),
    unbroken(formatSize(size)),
  ]);
  return folded(count(jars.length, 'further JAR'), table(['File', 'Holds', 'Size'], rows));
}

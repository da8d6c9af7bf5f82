import { join } from 'node:path';
import { withManifestEntries } from '../../src/scan/class-path-files.ts';
import { zipOf } from '../support/inspect.ts';
import { scratch } from '../support/scratch.ts';

test('a manifest that repeats Class-Path adds only the last, as in Java', async () => {
  const manifest = 'Manifest-Version: 1.0\r\nClass-Path: first/\r\nclass-path: last/\r\n\r\n';
  const folder = scratch({
    'app.jar': zipOf({ 'META-INF/MANIFEST.MF': manifest }),
    'first/a.txt': '',
    'last/a.txt': '',
  });
  const jar = join(folder, 'app.jar');
  expect(await withManifestEntries([jar])).toEqual([jar, join(folder, 'last')]);
});

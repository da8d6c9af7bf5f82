import { packagesByLibrary, type RecordedPackage } from '../../formats/part/packages.ts';
import { NOTICE_FOLDER } from '../../formats/part/record.ts';
import type { Component, Licence } from '../../formats/sbom/cyclonedx.ts';
import { spdxOf } from '../../formats/sbom/spdx.ts';
import { entryOf, type NativeFolder } from '../../libraries/folder.ts';
import { bundledNeedsOf } from '../../libraries/needs.ts';
import { groupBy } from '../../model/collections.ts';
import type { Part, PartFile } from '../parts/read.ts';

/** A library whose licence texts have no place in the JAR yet. Each has its name under the folder of licences. */
export interface Listed extends Omit<Component, 'texts'> {
  readonly texts: readonly PartFile[];
}

/** A folder's libraries, with what their part knows of their packages. */
export function componentsOf(folder: NativeFolder, parts: readonly Part[]): Listed[] {
  const part = parts.find(({ record }) => record.platform === folder.platform);
  const needs = groupBy(bundledNeedsOf(folder), ({ from }) => from);
  const files = new Map(part?.files.map((file) => [file.name, file]));
  const packages = packagesByLibrary(part?.record.packages);
  // A layout may rename a library, so it is known by its content.
  const byContent = new Map(part?.record.libraries.map(({ name, sha256 }) => [sha256, packages.get(name)]));
  return folder.libraries.map((library) => {
    const from = packages.get(library.name) ?? byContent.get(library.sha256);
    return {
      path: entryOf(folder, library),
      sha256: library.sha256,
      name: from?.name ?? library.name,
      version: from?.version,
      purl: from?.purl,
      licence: from && licenceOf(from),
      texts: (from?.texts ?? []).flatMap((name) => {
        const file = files.get(NOTICE_FOLDER + name);
        return file ? { ...file, name } : [];
      }),
      needs: (needs.get(library) ?? []).map(({ to }) => entryOf(folder, to)),
    };
  });
}

function licenceOf({ license, cites = [], texts }: RecordedPackage): Licence | undefined {
  if (license !== undefined) {
    const expression = spdxOf(license);
    return expression === undefined ? { license: { name: license } } : { expression };
  }
  if (texts.length === 0) return undefined;
  return {
    license: { name: `See its licence text${cites.length > 0 ? `, which cites: ${cites.join(', ')}` : ''}` },
  };
}

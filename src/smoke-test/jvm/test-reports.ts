import { join } from 'node:path';
import { countTests, isJUnitReport } from '../../formats/junit/report.ts';
import { readSmallFile } from '../../io/file-chunks.ts';
import { systemCause } from '../../io/system-errors.ts';
import { watchForWrites } from '../../io/written-files.ts';
import { sumBy } from '../../model/collections.ts';
import { FormatError } from '../../model/errors.ts';
import type { TestCounts } from '../../model/result.ts';

export interface TestReports {
  /** Absent if no report could be read. */
  readonly counts?: TestCounts;
  /** A sentence for each report that could not be read. */
  readonly problems: readonly string[];
}

/** The function that it returns adds up the JUnit reports that have been written below the folder since. */
export function watchForReports(folder: string): () => TestReports {
  const written = watchForWrites(folder, (path) => /\.xml$/i.test(path));
  return () => {
    const all: TestCounts[] = [];
    const problems: string[] = [];
    for (const path of written()) {
      try {
        const bytes = readSmallFile(join(folder, path));
        if (isJUnitReport(bytes)) all.push(countTests(bytes));
      } catch (error) {
        const cause = error instanceof FormatError ? error.message : systemCause(error);
        if (cause === undefined) throw error;
        problems.push(`${path} is not counted as a test report: ${cause}.`);
      }
    }
    const sum = (ending: keyof TestCounts): number => sumBy(all, (each) => each[ending]);
    const counts = { passed: sum('passed'), failed: sum('failed'), skipped: sum('skipped') };
    return { counts: all.length > 0 ? counts : undefined, problems };
  };
}

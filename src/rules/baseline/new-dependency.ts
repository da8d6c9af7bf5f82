import { fileKey } from '../../model/platform.ts';
import { someOf, without } from '../../model/text.ts';
import { comparableSystemLibraries } from '../../scan/platform-report.ts';
import { defineRule, warning } from '../rule.ts';
import { lostDependencies } from './lost-dependencies.ts';
import { sharedPlatforms } from './shared-platforms.ts';

const IN_EVERY_PROCESS = /^(libc\.(so|musl)|ld-|ld64\.|\/usr\/lib\/libSystem\.|kernel32\.dll|ntdll\.dll)/i;

export const newDependency = defineRule('new-dependency', {
  baseline(releases) {
    const lost = lostDependencies(releases);
    return sharedPlatforms(releases).flatMap(({ old, now }) => {
      const { platform } = now;
      const isLost = (name: string): boolean =>
        lost.some(
          (each) =>
            each.platform === platform && fileKey(platform, each.cause ?? '') === fileKey(platform, name),
        );
      const added = without(comparableSystemLibraries(now), comparableSystemLibraries(old)).filter(
        (name) => !IN_EVERY_PROCESS.test(name) && !isLost(name),
      );
      const statement = `${platform} now needs ${someOf(added)} from the user's machine, and the baseline did not.`;
      const remedy = 'Check that all your users have it, or link it statically.';
      return added.length > 0 ? warning(statement, { platform, cause: added.join(), remedy }) : [];
    });
  },
});

import { isLinux } from '../../model/platform.ts';
import { defineRule, error, option, say, warning } from '../rule.ts';
import { checkCopiedLibraries } from '../stage/copied-libraries.ts';

export const untestedPlatform = defineRule('untested-platform', {
  gate: ({ bundle, tests, allowUntested }) =>
    bundle.platforms.flatMap((platform) => {
      const own = tests.filter((test) => test.platform === platform);
      if (own.some(({ status }) => status === 'passed')) return [];
      if (own.some(({ status }) => status === 'failed')) {
        const remedy =
          'This follows from its failed test, which has an error of its own. Fix that, and test again.';
        return error(`${platform} has no smoke test that passed.`, { platform, cause: 'failed', remedy });
      }
      // no-container says why.
      if (own.some(({ blocked }) => blocked)) return [];
      if (allowUntested.includes(platform)) {
        const statement = say`${platform} ships untested, as ${option('allow-untested')} permits.`;
        return warning(statement, { platform, cause: 'permitted', ignored: true });
      }
      const statement = `${platform} is in the bundle, but no smoke test has loaded it.`;
      const remedy = say`Run one, or list it under ${option('allow-untested')}. In the gate, the input runners${isLinux(platform) ? ' or containers' : ''} says where.`;
      return error(statement, { platform, cause: 'untested', remedy });
    }),
  staging: checkCopiedLibraries,
});

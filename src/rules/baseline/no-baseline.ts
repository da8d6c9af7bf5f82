import { defineRule, option, say, warning } from '../rule.ts';

export const noBaseline = defineRule('no-baseline', {
  lastRelease: (baseline) =>
    baseline.path === undefined &&
    warning(`${baseline.repository} has no release ${baseline.release} yet, so nothing was compared.`, {
      remedy: say`That is as it should be before the first release. Otherwise check ${option('baseline')} for a typo.`,
    }),
});

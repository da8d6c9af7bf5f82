/** For each area: the files that get mutants, and the unit tests that must catch them. */
export const AREAS = {
  binding: {
    sources: ['src/binding/**/*.ts'],
    // The large classes take seconds for each mutant.
    suites: ['test/binding/**/*.test.ts', '!test/binding/large.test.ts'],
  },
  planning: {
    sources: ['src/smoke-test/{plan,attempts,schedule,rounds,settings,searches}.ts'],
    suites: ['test/smoke-test/{plan,attempts,schedule,rounds,settings,searches}.test.ts'],
  },
  reading: {
    sources: ['src/smoke-test/{trial,diagnosis}.ts'],
    suites: ['test/smoke-test/{trial,diagnosis,rounds}.test.ts'],
  },
  verdict: {
    sources: ['src/action/verdict.ts', 'src/rules/{policy,test-verdict}.ts'],
    suites: ['test/action/verdict.test.ts', 'test/rules/{policy,test-verdict}.test.ts'],
  },
};

/**
 * The ids of the errors that stop a command, which no flag waives. Some are also the id of a rule.
 * They are part of the interface, and each has a section in docs/rules.md.
 */
export const FATAL_CODES = [
  'artifact-service',
  'bad-input',
  'bad-metadata',
  'cannot-relink',
  'damaged-part',
  'different-build',
  'internal-error',
  'missing-platform',
  'name-clash',
  'no-baseline',
  'no-container',
  'no-jvm',
  'no-verdict',
  'not-a-library',
  'out-of-memory',
  'signed-jar',
  'unsupported-platform',
  'untested-platform',
  'usage',
  'wrong-architecture',
  'wrong-bundle',
] as const;

export type FatalCode = (typeof FATAL_CODES)[number];

import { IN_SETTING } from '../../smoke-test/jvm-test.ts';
import type { Setting } from '../../smoke-test/jvm/launch.ts';
import { defineRule, warning } from '../rule.ts';
import { framesOf } from './crash.ts';

const REMEDIES: Record<Setting, string> = {
  'child-loader':
    'Spring Boot, Spark and Tomcat run it that way. Read the library with YourClass.class.getResourceAsStream, and not through the system class loader or java.class.path.',
  turkish: 'There, "I" in lower case is not "i". Give Locale.ROOT to toLowerCase and toUpperCase.',
  'module-path':
    "A ClassLoader does not see the resources in a module's packages. Read the library with getResourceAsStream of a class in the module that has it, or open its package.",
};

export const deploymentFailed = defineRule('deployment-failed', {
  initializers: ({ jvm: { platform, description }, trial }) =>
    trial.settingFailures.map(({ settings, failure }) => {
      const where = settings.map((each) => IN_SETTING[each]).join(' and ');
      const statement = `The binding loads on ${description}, but not ${where}: ${failure.text}.`;
      const remedy = settings.map((each) => REMEDIES[each]).join(' ');
      return warning(statement, { platform, cause: settings.join(), details: framesOf(failure), remedy });
    }),
});

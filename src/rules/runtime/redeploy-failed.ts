import { systemOf } from '../../model/platform.ts';
import { librariesOf } from '../../scan/model.ts';
import type { JvmTest } from '../../smoke-test/jvm-test.ts';
import { defineRule, type Found, option, say, warning } from '../rule.ts';
import { framesOf } from './crash.ts';
import { culpritOf } from './mapped.ts';

const CANNOT_LINK = ['link-error', 'library-not-found', 'unbound-method'];

export const redeployFailed = defineRule('redeploy-failed', {
  initializers: (test) => [inSecondLoader(test), afterUnloading(test)],
});

function inSecondLoader({ jar, jvm: { platform, description }, trial }: JvmTest): Found {
  const { redeployFailure, failed } = trial;
  // A class that cannot link at all takes others with it in the second class loader.
  if (!redeployFailure || failed.some(({ diagnosis }) => CANNOT_LINK.includes(diagnosis.kind))) return false;
  const { text, isAtExit } = redeployFailure;
  const reloadsDlls =
    systemOf(platform) === 'windows' &&
    jar.loaders.some(({ kind }) => kind === 'turnkey') &&
    librariesOf(jar).some(({ facts }) => facts.jniExports.length === 0);
  const remedy = text.includes('static TLS')
    ? 'Build it without -ftls-model=initial-exec, or tell your users to put the JAR in a class loader that applications share.'
    : reloadsDlls
      ? say`On Windows TurnKey.load runs the initializers of every dependency again, as it does for a second bundle that has the same DLLs. Merge with ${option('loader', 'embedded')}, which loads them once.`
      : text.includes('already loaded in another classloader')
        ? 'A JVM lets only one class loader load a file. Unpack the library under a new name each time, or tell your users to share one class loader.'
        : 'A redeploy loads the JNI libraries again in the same process. Have their initializers and JNI_OnLoad allow that, or tell your users to share one class loader.';
  const statement = isAtExit
    ? `The bundle loaded from a second class loader on ${description}, but then at exit ${text}.`
    : `The bundle loads once, but did not load from a second class loader on ${description}: ${text}.`;
  const file = culpritOf(jar, { failure: text });
  return warning(statement, { platform, file, cause: text, details: framesOf(redeployFailure), remedy });
}

function afterUnloading({ jvm: { platform, description }, trial: { unloadFailure } }: JvmTest): Found {
  if (!unloadFailure) return false;
  const effect =
    unloadFailure.kind === 'thrown'
      ? 'a thread that it had started was left behind. That crashes the JVM as soon as it runs'
      : unloadFailure.text;
  const statement = `A redeploy unloads the library with its class loader. When ${description} did that, ${effect}.`;
  const remedy =
    "Stop the library's threads in JNI_OnUnload, or link it with -Wl,-z,nodelete, so that it stays in memory.";
  return warning(statement, { platform, cause: 'unloading', details: framesOf(unloadFailure), remedy });
}

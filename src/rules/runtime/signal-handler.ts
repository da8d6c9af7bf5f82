import type { Signal } from '../../smoke-test/jvm/steps.ts';
import { defineRule, warning } from '../rule.ts';
import { framesOf } from './crash.ts';

const EFFECTS: Record<Signal, string> = {
  SIGSEGV: 'An ordinary NullPointerException then ends the program',
  SIGFPE: 'A division by zero in Java then ends the program',
  SIGTERM: 'Shutdown hooks then do not run when the program is stopped',
};

export const signalHandler = defineRule('signal-handler', {
  initializers: ({ jvm: { platform }, trial }) =>
    trial.lostSignals.map(({ signal, failure }) =>
      warning(`A library replaces the JVM's handler for ${signal} when it is loaded. ${EFFECTS[signal]}.`, {
        platform,
        cause: signal,
        details: [
          ['in the test', failure.kind === 'thrown' ? undefined : failure.text],
          ...framesOf(failure),
        ],
        remedy:
          "Leave the handler alone, or call the previous one for every signal that is not yours. Users can also preload the JDK's libjsig.",
      }),
    ),
});

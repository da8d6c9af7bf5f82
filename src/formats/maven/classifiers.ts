export const CLASSES_CLASSIFIER = 'classes';

/** Safe in coordinates, XML and URLs, and as part of a file name on every system. */
export const isClassifier = (text: string): boolean => /^\w([\w.-]{0,98}\w)?$/.test(text);

/** Those of the JARs that people read, and that no program loads. */
export const isForReading = (classifier: string): boolean => /(^|-)(sources|javadoc)$/i.test(classifier);

export const isForTests = (classifier: string): boolean => classifier.toLowerCase() === 'tests';

/** Also that of a bundle which has a classifier itself, as in `cuda-classes`. */
export const isForClasses = (classifier: string): boolean =>
  classifier.toLowerCase().split('-').at(-1) === CLASSES_CLASSIFIER;

/** Why a JAR with libraries cannot have this classifier, as a sentence. */
export function objectionTo(classifier: string): string | undefined {
  if (!isClassifier(classifier))
    return 'A classifier has up to 100 ASCII letters, digits and _, with - or . between them.';
  if (isForClasses(classifier)) return 'That name is kept for a JAR of classes, so choose another.';
  return isForReading(classifier) || isForTests(classifier)
    ? 'Maven and Gradle keep that name for sources, Javadoc or tests, so choose another.'
    : undefined;
}

/** As Maven names them: `lib-1.0.jar` gives `lib-1.0-linux-x86_64.jar`. */
export const classifiedPath = (bundlePath: string, classifier: string): string =>
  bundlePath.replace(/(\.[jz][a-z]{2})?$/i, (ending) => `-${classifier}${ending || '.jar'}`);

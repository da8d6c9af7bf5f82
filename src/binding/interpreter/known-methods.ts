import type { Reference } from '../../formats/classfile/class-file.ts';
import { leafOf } from '../../model/glob.ts';
import type { System } from '../../model/platform.ts';
import {
  areEqual,
  derived,
  intOf,
  isConstant,
  NULL,
  stringOf,
  textIn,
  UNKNOWN,
  type Value,
} from './values.ts';

/** Its `os.name`, and what System.mapLibraryName puts around a name. */
const SPELLINGS: Record<System, readonly [name: string, prefix: string, ending: string]> = {
  linux: ['Linux', 'lib', '.so'],
  'linux-musl': ['Linux', 'lib', '.so'],
  freebsd: ['FreeBSD', 'lib', '.so'],
  osx: ['Mac OS X', 'lib', '.dylib'],
  windows: ['Windows 11', '', '.dll'],
};

/** A regular expression that means the same in Java as here, such as `(?i).*win.*|mac.*`. */
const PLAIN_PATTERN = /^(\(\?i\))?((?:[\w |]|\.\*(?!\.)){1,60})$/;

/** The JVM sets these itself. Any other property is unset unless an application sets it. */
const JVM_PROPERTY = /^(os|java|jdk|user|sun|file|path|line|native|stdout|stderr)\./;
const READS_SETTING = /^java\/lang\/(System\.(getProperty|getenv)|Boolean\.getBoolean|Integer\.getInteger)$/;
const WORKS_ON_TEXT =
  /^(java\/lang\/(String|Boolean|Object)|java\/util\/Objects|kotlin\/(text\/StringsKt|jvm\/internal\/Intrinsics))$/;

/** Such as JNA's Platform and Commons Lang's SystemUtils. */
const SYSTEM_CLASS = /^(OS|Os|OperatingSystem|Platform|SystemUtils|SystemInfo)(?![a-z])/;
/** What such classes agree on, as in `isWindows` and `IS_OS_MAC_OSX`. The group is how `os.name` begins. */
const NAMES_A_SYSTEM = /^is(?:_os)?_?(windows|linux|freebsd|mac)(?:_?osx?)?$/i;

/** Where we cannot follow a class with such a name, what it says unasked is still about the system. */
export function aboutSystem(
  { owner, name, descriptor }: Reference,
  value: Value,
  system: System | undefined,
): Value {
  if (isConstant(value) || /^\([^)]|V$/.test(descriptor) || !SYSTEM_CLASS.test(leafOf(owner))) return value;
  const asked = NAMES_A_SYSTEM.exec(name)?.[1]?.toLowerCase();
  const answer =
    system &&
    asked &&
    descriptor.endsWith('Z') &&
    intOf(SPELLINGS[system][0].toLowerCase().startsWith(asked));
  return { ...(answer || value), isOfSystem: true };
}

const SEPARATORS: Partial<Record<string, readonly [unix: string, windows: string]>> = {
  separator: ['/', '\\'],
  pathSeparator: [':', ';'],
};

/** What a field of Java's library holds. Code tells Windows by File's separators. */
export function knownFieldOf({ owner, name }: Reference, system: System | undefined): Value {
  const spellings = owner === 'java/io/File' ? SEPARATORS[name.replace(/Char$/, '')] : undefined;
  if (!spellings) return UNKNOWN;
  const text = spellings[system === 'windows' ? 1 : 0];
  const value = name.endsWith('Char') ? intOf(text.charCodeAt(0)) : stringOf(text);
  return { ...(system ? value : UNKNOWN), isOfSystem: true };
}

/** The property or variable that a call reads, if it is one that an application may set. */
export function settingReadBy({ owner, name }: Reference, operands: readonly Value[]): string | undefined {
  const key = READS_SETTING.test(`${owner}.${name}`) ? textIn(operands[0]) : undefined;
  return key === undefined || JVM_PROPERTY.test(key) ? undefined : key;
}

/** What a method of Java's or Kotlin's library returns, as far as tests and names need it. */
export function knownResultOf(
  method: Reference,
  operands: readonly Value[],
  system: System | undefined,
): Value {
  const { owner, name } = method;
  const [first = UNKNOWN, second] = operands;
  if (settingReadBy(method, operands) !== undefined)
    return { ...(second ?? (name === 'getBoolean' ? intOf(false) : NULL)), isDefault: true };
  const text = owner === 'java/lang/System' ? textIn(first) : undefined;
  const [osName, prefix, ending] = system ? SPELLINGS[system] : [];
  if (name === 'getProperty' && text?.startsWith('os.'))
    return { ...(osName && text === 'os.name' ? stringOf(osName) : UNKNOWN), isOfSystem: true };
  if (name === 'mapLibraryName' && text !== undefined)
    return {
      ...derived(ending ? stringOf(`${prefix}${text}${ending}`) : UNKNOWN, operands),
      isOfSystem: true,
    };
  // Such a flag lets the first call through.
  if (
    owner === 'java/util/concurrent/atomic/AtomicBoolean' &&
    second?.kind === 'int' &&
    name.endsWith('AndSet')
  )
    return { ...intOf(name === 'compareAndSet' || second.value === 0), isDefault: true };
  if (!WORKS_ON_TEXT.test(owner) && first.kind !== 'enum') return UNKNOWN;
  return name === 'requireNonNull'
    ? first
    : derived(computed(name.replace('$default', ''), operands), operands);
}

function computed(name: string, operands: readonly Value[]): Value {
  const [first = UNKNOWN, second = UNKNOWN, third = intOf(0)] = operands;
  if (name === 'equals' || name === 'areEqual')
    if (operands.length === 2 && operands.every(isConstant)) return intOf(areEqual(first, second));
  if (name === 'parseBoolean' && isConstant(first)) return intOf(textIn(first)?.toLowerCase() === 'true');
  if (name === 'ordinal' && first.kind === 'enum') return { kind: 'ordinal', value: first.value };
  const text = textIn(first);
  if (text === undefined) return UNKNOWN;
  if (name === 'toLowerCase') return stringOf(text.toLowerCase());
  if (name === 'toUpperCase') return stringOf(text.toUpperCase());
  if (name === 'trim') return stringOf(text.trim());
  // A switch over strings begins with it.
  if (name === 'hashCode')
    return intOf(text.split('').reduce((sum, each) => (31 * sum + each.charCodeAt(0)) | 0, 0));
  if (name === 'isEmpty') return intOf(text === '');
  if (name === 'equalsIgnoreCase' && isConstant(second))
    return intOf(text.toLowerCase() === textIn(second)?.toLowerCase());
  const [, caseless, pattern] = PLAIN_PATTERN.exec(textIn(second) ?? '') ?? [];
  if (name === 'matches' && pattern && first.isOfSystem)
    return intOf(new RegExp(`^(?:${pattern})$`, caseless && 'i').test(text));
  // A third operand is Java's offset or Kotlin's ignoreCase.
  const part = third.kind === 'int' && third.value === 0 ? textIn(second) : undefined;
  if (part === undefined) return UNKNOWN;
  if (name === 'startsWith') return intOf(text.startsWith(part));
  if (name === 'endsWith') return intOf(text.endsWith(part));
  if (name === 'contains') return intOf(text.includes(part));
  return name === 'indexOf' ? intOf(text.indexOf(part)) : UNKNOWN;
}

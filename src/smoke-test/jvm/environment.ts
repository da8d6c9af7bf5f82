import { join } from 'node:path';

// A list of what may pass, since a token can have any name. WINE and QEMU settings serve wrappers given as --java.
// TMPDIR is not among them: Debian's Wine aborts when it is set.
const KEPT =
  /^(PATH|HOME|USER|LOGNAME|LANG|LC_[A-Z]+|TZ|DISPLAY|XAUTHORITY|SYSTEMROOT|SYSTEMDRIVE|WINDIR|COMSPEC|PATHEXT|OS|USERNAME|USERPROFILE|HOMEDRIVE|HOMEPATH|(LOCAL)?APPDATA|PROGRAMDATA|PROGRAMFILES.*|NUMBER_OF_PROCESSORS|PROCESSOR_[A-Z0-9]+|WINE(PREFIX|DEBUG|ARCH|LOADER|SERVER|DLLOVERRIDES)|QEMU_(LD_PREFIX|CPU))$/i;

/** What a user's machine would offer: no library path, no JVM options and no secrets. */
export function cleanEnvironment(
  temporary: string,
  env = process.env,
  system = process.platform,
): Record<string, string> {
  const clean: Record<string, string> = {};
  for (const [name, value] of Object.entries(env)) {
    if (value !== undefined && KEPT.test(name)) clean[name.toUpperCase() === 'PATH' ? 'PATH' : name] = value;
  }
  if (system === 'win32') {
    clean.TEMP = clean.TMP = temporary;
    // Windows looks for DLLs on PATH.
    const windows = env.SystemRoot ?? 'C:\\Windows';
    clean.PATH = [join(windows, 'System32'), windows].join(';');
  } else if (system === 'linux' && !/utf-?8/i.test(clean.LC_ALL ?? clean.LC_CTYPE ?? clean.LANG ?? '')) {
    // In the C locale, Java cannot name a file with a letter beyond ASCII.
    clean.LC_ALL = 'C.UTF-8';
  }
  return clean;
}

/** The user's variables take the place of ours. Windows knows a name in any case. */
export function withVariables(
  ours: Readonly<Record<string, string>>,
  variables: ReadonlyMap<string, string>,
  system = process.platform,
): Record<string, string> {
  const keyOf = (name: string): string => (system === 'win32' ? name.toUpperCase() : name);
  const byKey = new Map([...Object.entries(ours), ...variables].map((entry) => [keyOf(entry[0]), entry]));
  return Object.fromEntries(byKey.values());
}

/** What is added to the image's own variables. None of this machine's goes in. */
export function containerEnvironment(
  temporary: string,
  ofImage: ReadonlyMap<string, string>,
): Record<string, string> {
  const hasLocale = ['LC_ALL', 'LC_CTYPE', 'LANG'].some((name) => ofImage.has(name));
  return { HOME: temporary, ...(!hasLocale && { LC_ALL: 'C.UTF-8' }) };
}

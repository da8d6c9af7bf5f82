/** As in `libfoo-1.5.2-5.so`, `1.0-SNAPSHOT/`, `libfoo-3f2a9c1.so`, `libfoo.so.6` and `foo-6.dll`. Not the 64 of `x86_64`. */
const VERSION = new RegExp(
  [
    /(?:^|[-_./])v?\d+(?:\.\d+)+(?:-\d+(?:\.\d+)*)?(?:[-.](?:snapshot|final|(?:rc|alpha|beta)[-.]?\d*))?(?![a-z\d])/,
    /[-_./](?=[a-f]{0,63}\d)[\da-f]{7,64}(?![a-z\d])/,
    /(?<=\.so)\.\d+$|\.\d+(?=\.dylib$)|-(?!32|64)\d+(?=\.dll$)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);

/** What two releases' paths or names for one library have in common. */
export const unversioned = (path: string): string => path.replace(VERSION, '');

/** The versions in a path or a name, such as `1.5.2-5`. */
export const versionsIn = (path: string): string[] =>
  path.match(VERSION)?.map((each) => each.replace(/^[-_./]?v?/i, '')) ?? [];

/** Whether a text has the whole version, and not just the start or the end of a longer one. */
export const hasVersion = (text: string, version: string): boolean =>
  text.includes(version) &&
  new RegExp(`(?<!\\d\\.?)${version.replaceAll('.', '\\.')}(?![-.]?\\d)`).test(text);

import { isPlainName } from '../formats/turnkey/metadata.ts';
import { jnaFolderOf } from '../libraries/jna-layout.ts';
import { leafOf } from '../model/glob.ts';
import { classifierOf, cpuOf, parsePlatform, PLATFORMS, systemOf, type Platform } from '../model/platform.ts';
import { didYouMean, unquoted } from '../model/text.ts';

/** One line of the option `layout`. Without a platform, it is for those that have no line of their own. */
export interface LayoutLine {
  readonly platform: Platform | undefined;
  /** A path with placeholders, or `jna`. */
  readonly template: string;
}

export const PLACEHOLDERS = ['os', 'arch', 'classifier', 'file'];

/** Returns a complaint, as the rest of a sentence, for a line that is not one. */
export function parseLayoutLine(line: string): LayoutLine | string {
  const [, key, value = ''] = /^(?:([^={}]+?)\s*[=:]\s*)?(.*)$/.exec(line) ?? [];
  const platform = key === undefined ? undefined : parsePlatform(unquoted(key));
  if (key !== undefined && !platform)
    return `has "${line}", but "${key}" is not a platform.${didYouMean(key, PLATFORMS)}`;
  const rest = unquoted(value);
  // Signs that two lines have become one, or of a quote without its partner.
  if (/["“”`]|^'|'$|\s\S+[=:]|\s[-=]?>/.test(rest) || /\{(os|file)\}.*\s.*\{\1\}/.test(rest))
    return `has "${line}", which is not one path. Give each on a line of its own, as PATH or PLATFORM=PATH.`;
  if (rest.toLowerCase() === 'jna') return { platform, template: 'jna' };

  const path = rest
    .replaceAll('\\', '/')
    .replace(/^\.?\/+/, '')
    .replace(/\{\s*(\w+)\s*\}/g, (_, name: string) => `{${name.toLowerCase()}}`);
  const unknown = [...path.matchAll(/\$?\{[^{}]*\}|[{}]/g)].find(
    ([found]) => !PLACEHOLDERS.includes(found.slice(1, -1)),
  );
  if (unknown)
    return `has "${unknown[0]}", which stands for nothing. It takes ${PLACEHOLDERS.map((name) => `{${name}}`).join(', ')}.`;
  const namesFile = /\{file\}|\.(so|dll|dylib|jnilib)/i.test(leafOf(path)) && !path.endsWith('/');
  const template = namesFile ? path : `${path.replace(/\/+$/, '')}/{file}`.replace(/^\//, '');
  const inModule = splitModule(template);
  const steps = (inModule.module + inModule.template).split('/');
  if (inModule.template.includes(MODULE_END))
    return `has "${line}", which names two modules with ${MODULE_END}.`;
  if (rest === '' || !steps.every(isPlainName) || steps.slice(0, -1).some((step) => step.includes('{file}')))
    return `has "${line}", which is not a path in a JAR. It takes one such as native/{os}-{arch}/{file}.`;
  return { platform, template };
}

/** Ends the folder of a module at the start of a path. The rest is the path in that module's JAR. */
const MODULE_END = '!/';

export const leadsWithModule = ({ template }: LayoutLine): boolean => template.includes(MODULE_END);

/** `module` is empty, or ends in a slash. */
export function splitModule(path: string): { module: string; template: string } {
  const end = path.indexOf(MODULE_END);
  if (end < 0) return { module: '', template: path };
  return { module: `${path.slice(0, end)}/`, template: path.slice(end + MODULE_END.length) };
}

/** The templates for a platform, with only `{file}` left in them. */
export function templatesFor(lines: readonly LayoutLine[], platform: Platform): string[] {
  const own = lines.filter((line) => line.platform === platform);
  const expanded = (own.length > 0 ? own : lines.filter((line) => !line.platform)).map(({ template }) =>
    template === 'jna'
      ? `${jnaFolderOf(platform)}/{file}`
      : template
          .replaceAll('{os}', systemOf(platform))
          .replaceAll('{arch}', cpuOf(platform))
          .replaceAll('{classifier}', classifierOf(platform)),
  );
  return [...new Set(expanded)];
}

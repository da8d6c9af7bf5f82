import { type Attribute, parseAttribute } from '../formats/jar/manifest.ts';
import { objectionTo } from '../formats/maven/classifiers.ts';
import { PLACEHOLDERS } from '../merge/layout-lines.ts';
import type { PerPlatform } from '../merge/platform-jars.ts';
import type { Platform } from '../model/platform.ts';
import { unquoted } from '../model/text.ts';
import type { Arguments } from './arguments.ts';
import type { ParameterName } from './parameters.ts';

type CommandArguments = Arguments<ParameterName>;

export function perPlatformOf(given: CommandArguments): PerPlatform | undefined {
  const classifiers = ownClassifiers(given);
  const manifest = manifestAttributes(given, 'platform-manifest').map((each) => asTemplate(given, each));
  if (given.flag('per-platform')) return { classifiers, manifest };
  if (classifiers.size + manifest.length === 0) return undefined;
  throw given.invalid(
    classifiers.size > 0 ? 'classifier' : 'platform-manifest',
    `needs ${given.label('per-platform')}, which writes the JARs that it is for.`,
  );
}

function ownClassifiers(given: CommandArguments): Map<Platform, string> {
  const classifiers = new Map<Platform, string>();
  for (const item of given.items('classifier')) {
    const [, key, value] = /^([^=]+?)\s*=\s*(.*)$/.exec(item) ?? /^(.+?)\s*:\s*([^:]*)$/.exec(item) ?? [];
    if (key === undefined || value === undefined)
      throw given.invalid(
        'classifier',
        `has "${item}", which is not PLATFORM=NAME, such as linux/amd64=linux_amd64.`,
      );
    const platform = given.asPlatform('classifier', unquoted(key));
    const name = unquoted(value);
    const objection = objectionTo(name);
    if (objection)
      throw given.invalid('classifier', `cannot give ${platform} the name "${name}". ${objection}`);
    const earlier = classifiers.get(platform) ?? name;
    if (earlier !== name)
      throw given.invalid('classifier', `gives ${platform} both ${earlier} and ${name}. Keep one of them.`);
    classifiers.set(platform, name);
  }
  return classifiers;
}

/** A word in braces must be a placeholder. Other braces are text. */
function asTemplate(given: CommandArguments, { name, value }: Attribute): Attribute {
  const template = value.replace(/\$?\{\s*([a-z][\w.-]*)\s*\}/gi, (found, word: string) => {
    if (!found.startsWith('$') && PLACEHOLDERS.includes(word.toLowerCase())) return `{${word.toLowerCase()}}`;
    throw given.invalid(
      'platform-manifest',
      `has "${found}", which stands for nothing. It takes ${PLACEHOLDERS.map((each) => `{${each}}`).join(', ')}.`,
    );
  });
  return { name, value: template };
}

export function manifestAttributes(
  given: CommandArguments,
  parameter: 'manifest' | 'platform-manifest' = 'manifest',
): Attribute[] {
  // A value is free text, such as "Build #12".
  const lines = given.lines(parameter, (text, index) => index > 0 && /\S/.test(text.charAt(index + 1)));
  return lines.map((line) => {
    const attribute = parseAttribute(
      line.replace(
        /^(.*?)\s*:\s*(.*)$/,
        (_, name: string, value: string) => `${unquoted(name)}: ${unquoted(value)}`,
      ),
    );
    if (attribute) return attribute;
    throw given.invalid(
      parameter,
      `has "${line}", which is not "Name: value". A name has up to 70 letters, digits, - and _.`,
    );
  });
}

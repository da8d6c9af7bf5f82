import { type Attribute, parseAttribute } from '../formats/jar/manifest.ts';
import { unquoted } from '../model/text.ts';
import type { Arguments } from './arguments.ts';
import type { ParameterName } from './parameters.ts';

type CommandArguments = Arguments<ParameterName>;

export const perPlatformOf = (given: CommandArguments): boolean => given.flag('per-platform') ?? false;

export function manifestAttributes(given: CommandArguments): Attribute[] {
  // A value is free text, such as "Build #12".
  const lines = given.lines('manifest', (text, index) => index > 0 && /\S/.test(text.charAt(index + 1)));
  return lines.map((line) => {
    const attribute = parseAttribute(
      line.replace(
        /^(.*?)\s*:\s*(.*)$/,
        (_, name: string, value: string) => `${unquoted(name)}: ${unquoted(value)}`,
      ),
    );
    if (attribute) return attribute;
    throw given.invalid(
      'manifest',
      `has "${line}", which is not "Name: value". A name has up to 70 letters, digits, - and _.`,
    );
  });
}

/** A shorter value keeps nothing secret, and would be found all over the text. Nor does a plain yes or no. */
const isWorthHiding = (text: string): boolean => text.length >= 4 && !/^(true|false)$/i.test(text);

/** Returns a function that puts `${NAME}` in place of each variable's value, and of each line of it. */
export function redactor(variables: ReadonlyMap<string, string>): (text: string) => string {
  const secrets = [...variables].flatMap(([name, value]) =>
    value
      .split(/[\r\n]+/)
      // A JVM that prints in a code page changes the letters beyond ASCII, and leaves the rest readable.
      .flatMap((line) => [...new Set([line, ...line.split(/\P{ASCII}+/u)])])
      .map((line) => ({ name, line: line.trim() }))
      .filter(({ line }) => isWorthHiding(line)),
  );
  return (text) => {
    // All are found before any is replaced, since one value may overlap another.
    const found = secrets.flatMap(({ name, line }) =>
      placesOf(line, text).map((start) => ({ name, start, end: start + line.length })),
    );
    let redacted = '';
    let done = 0;
    for (const { name, start, end } of found.sort((a, b) => a.start - b.start || b.end - a.end)) {
      if (end <= done) continue;
      redacted += `${text.slice(done, start)}\${${name}}`;
      done = end;
    }
    return redacted + text.slice(done);
  };
}

function placesOf(part: string, text: string): number[] {
  const places = [];
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) places.push(at);
  return places;
}

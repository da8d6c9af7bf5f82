import { strayRootOf } from '../../src/smoke-test/other-copies.ts';

const library = (name, ...needs) => ({
  name,
  facts: { format: 'macho', jniExports: [], dependencies: needs.map((each) => ({ name: each })) },
});
const libraries = [library('libcalc.dylib', '@loader_path/libz.1.dylib'), library('libz.1.dylib')];
const jar = { folders: [{ platform: 'osx/aarch64', layout: 'own', libraries }] };

test.each([
  ["the JVM's zlib is not", '/usr/lib/libz.1.dylib', false],
  ['an installed copy of the root is', '/usr/local/lib/libcalc.dylib', true],
])('on macOS, %s a library from outside', (_, path, isStray) => {
  const mapped = { inside: [], unpacked: [], outside: [path] };
  expect(strayRootOf({ mapped }, jar)).toBe(isStray ? path : undefined);
});

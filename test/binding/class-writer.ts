// Class files that no compiler would write, or only from a very long source.
import { u16s, utf8Constant } from '../../src/formats/classfile/class-editor.ts';
import { ACC, CONSTANT } from '../../src/formats/classfile/class-file.ts';

const withSize = (...parts) => {
  const bytes = Buffer.concat(parts);
  return Buffer.concat([u16s(bytes.length >> 16, bytes.length & 0xffff), bytes]);
};

/** A public class with static members. A member is written `name()V` or `NAME:Z`, and after `owner.` in code. */
export class ClassWriter {
  #constants = new Map();
  #fields = [];
  #methods = [];

  constructor(name, release = 8) {
    this.name = name;
    this.release = release;
  }

  #constant(bytes) {
    const key = bytes.toString('latin1');
    if (!this.#constants.has(key)) this.#constants.set(key, this.#constants.size + 1);
    return this.#constants.get(key);
  }

  #of = (tag, ...indexes) => this.#constant(Buffer.concat([Buffer.of(tag), u16s(...indexes)]));
  #text = (text) => this.#constant(utf8Constant(text));
  #type = (name) => this.#of(CONSTANT.Class, this.#text(name));
  #signature = (member) => member.split(/:|(?=\()/).map(this.#text);

  /** An instruction that names a member. */
  use(opcode, reference) {
    const [owner, member] = reference.split('.');
    const tag = member.includes('(') ? CONSTANT.Methodref : CONSTANT.Fieldref;
    const nameAndType = this.#of(CONSTANT.NameAndType, ...this.#signature(member));
    return [opcode, ...u16s(this.#of(tag, this.#type(owner), nameAndType))];
  }

  call = (reference) => this.use(0xb8, reference);
  string = (text) => [0x13, ...u16s(this.#of(CONSTANT.String, this.#text(text)))];
  load = () => this.call('java/lang/System.loadLibrary(Ljava/lang/String;)V');

  field(member) {
    this.#fields.push(u16s(ACC.STATIC | ACC.FINAL, ...this.#signature(member), 0));
  }

  native(member, access = ACC.PUBLIC, isStatic = true) {
    this.#methods.push(
      u16s(access | (isStatic ? ACC.STATIC : 0) | ACC.NATIVE, ...this.#signature(member), 0),
    );
  }

  /** `code` is nested lists of bytes. A handler is its start, end, target and class. */
  method(member, code, { handlers = [], access = ACC.PUBLIC } = {}) {
    const rows = handlers.map(([start, end, target, type]) => u16s(start, end, target, this.#type(type)));
    this.#methods.push(
      Buffer.concat([
        u16s(access | ACC.STATIC, ...this.#signature(member), 1, this.#text('Code')),
        withSize(u16s(8, 8), withSize(Buffer.from(code.flat(Infinity))), u16s(rows.length), ...rows, u16s(0)),
      ]),
    );
  }

  toBytes() {
    const header = u16s(ACC.PUBLIC, this.#type(this.name), this.#type('java/lang/Object'), 0);
    return Buffer.concat([
      u16s(0xcafe, 0xbabe, 0, this.release + 44, this.#constants.size + 1),
      Buffer.from([...this.#constants.keys()].join(''), 'latin1'),
      header,
      ...[this.#fields, this.#methods].flatMap((members) => [u16s(members.length), ...members]),
      u16s(0),
    ]);
  }
}

export const RETURN = 0xb1;

export const filesOf = (writers) => new Map(writers.map((each) => [`${each.name}.class`, each.toBytes()]));

/** A class whose method `work` names the given methods and strings. */
export function classFile(name, { release = 8, calls = [], strings = [] } = {}) {
  const writer = new ClassWriter(name, release);
  writer.method('work()V', [strings.map(writer.string), calls.map(writer.call), RETURN]);
  return writer.toBytes();
}

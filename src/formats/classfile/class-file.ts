import { FormatError } from '../../model/errors.ts';

export const CONSTANT = {
  Utf8: 1,
  Long: 5,
  Double: 6,
  Class: 7,
  String: 8,
  Fieldref: 9,
  Methodref: 10,
  InterfaceMethodref: 11,
  NameAndType: 12,
  MethodHandle: 15,
  InvokeDynamic: 18,
  Package: 20,
};

/** The bytes after the tag, by tag. A Utf8 has its own length. */
// prettier-ignore
const CONSTANT_SIZES: Partial<Record<number, number>> = {
  3: 4, 4: 4, 5: 8, 6: 8, 7: 2, 8: 2, 9: 4, 10: 4, 11: 4, 12: 4, 15: 3, 16: 2, 17: 4, 18: 4, 19: 2, 20: 2,
};

export interface ClassAttribute {
  readonly name: string;
  /** Of its content, after the name and the length. */
  readonly offset: number;
  readonly size: number;
}

export interface ClassMember {
  readonly access: number;
  readonly name: string;
  readonly descriptor: string;
  readonly attributes: readonly ClassAttribute[];
}

export const ACC = {
  PUBLIC: 0x0001,
  PRIVATE: 0x0002,
  PROTECTED: 0x0004,
  STATIC: 0x0008,
  FINAL: 0x0010,
  NATIVE: 0x0100,
  ABSTRACT: 0x0400,
  SYNTHETIC: 0x1000,
  ENUM: 0x4000,
};

/** Whether a class or a member has any of the access flags. */
export const hasFlag = ({ access }: { readonly access: number }, flags: number): boolean =>
  (access & flags) !== 0;

/** What a Fieldref, Methodref or InvokeDynamic names. The last has no owner. */
export interface Reference {
  readonly owner: string;
  readonly name: string;
  readonly descriptor: string;
}

/** A class file, as offsets into its bytes (JVMS chapter 4). Any release's will do, since the frame has not changed. */
export class ClassFile {
  readonly bytes: Buffer;
  /** The offset of each constant's tag, by index. Index 0 and the slot after a Long or Double have none. */
  readonly constants: (number | undefined)[] = [undefined];
  readonly constantsEnd: number;
  readonly access: number;
  readonly name: string;
  /** Its superclass, if it has one, and then its interfaces. */
  readonly parents: readonly string[];
  readonly fields: readonly ClassMember[];
  readonly methods: readonly ClassMember[];
  readonly attributes: readonly ClassAttribute[];
  private position = 8;
  private bootstrapRows: readonly number[] | undefined;
  private readonly decoded: (string | undefined)[] = [];
  private readonly references: (Reference | undefined)[] = [];

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    if (bytes.length < 10 || bytes.readUInt32BE(0) !== 0xcafebabe)
      throw new FormatError('it is not a class file');
    for (const count = this.next(); this.constants.length < count;) {
      const tag = this.u8(this.position);
      const size = tag === CONSTANT.Utf8 ? 2 + this.u16(this.position + 1) : CONSTANT_SIZES[tag];
      if (size === undefined)
        throw new FormatError(`it has a constant of the unknown kind ${tag}`, this.position);
      this.constants.push(this.position);
      if (tag === CONSTANT.Long || tag === CONSTANT.Double) this.constants.push(undefined);
      this.skip(1 + size);
    }
    this.constantsEnd = this.position;
    this.access = this.next();
    this.name = this.textOf(this.next(), CONSTANT.Class);
    const parents = [this.next(), ...Array.from({ length: this.next() }, () => this.next())];
    this.parents = parents.filter((index) => index !== 0).map((index) => this.textOf(index, CONSTANT.Class));
    this.fields = this.readMembers();
    this.methods = this.readMembers();
    this.attributes = this.readAttributes();
  }

  /** The oldest Java that loads it. */
  get javaVersion(): number {
    return Math.max(1, this.u16(6) - 44);
  }

  u8(offset: number): number {
    const byte = this.bytes[offset];
    if (byte === undefined) throw new FormatError('it is cut short', offset);
    return byte;
  }

  u16(offset: number): number {
    return this.u8(offset) * 0x100 + this.u8(offset + 1);
  }

  u32(offset: number): number {
    return this.u16(offset) * 0x10000 + this.u16(offset + 2);
  }

  tagOf(index: number): number | undefined {
    const offset = this.constants[index];
    return offset === undefined ? undefined : this.u8(offset);
  }

  /** The offset of a constant's content, which must be of one of the given kinds. */
  constant(index: number, ...tags: number[]): number {
    const offset = this.constants[index];
    if (offset === undefined || !tags.includes(this.u8(offset)))
      throw new FormatError(`its constant ${index} is not of the right kind`);
    return offset + 1;
  }

  utf8(index: number): string {
    const at = this.constant(index, CONSTANT.Utf8);
    // Java writes each half of a surrogate pair on its own, which a UTF-8 decoder refuses.
    return (this.decoded[index] ??= this.bytes
      .toString('latin1', at + 2, at + 2 + this.u16(at))
      .replace(/[\xc0-\xdf].|[\xe0-\xef]../gs, (sequence) => {
        let unit = sequence.charCodeAt(0) & (sequence.length === 2 ? 0x1f : 0x0f);
        for (let next = 1; next < sequence.length; next++)
          unit = (unit << 6) | (sequence.charCodeAt(next) & 0x3f);
        return String.fromCharCode(unit);
      }));
  }

  /** The text of a Class, String or Package constant. */
  textOf(index: number, tag: number): string {
    return this.utf8(this.u16(this.constant(index, tag)));
  }

  reference(index: number): Reference {
    return (this.references[index] ??= this.readReference(index));
  }

  /** The indexes of its constants of some kinds. */
  indexesOf(...tags: number[]): number[] {
    const indexes: number[] = [];
    for (let index = 1; index < this.constants.length; index++)
      if (tags.includes(this.tagOf(index) ?? 0)) indexes.push(index);
    return indexes;
  }

  /** The indexes of the constants that name a matching method, of a class or an interface. */
  methodsCalled(matches: (method: Reference) => boolean): number[] {
    const methods = this.indexesOf(CONSTANT.Methodref, CONSTANT.InterfaceMethodref);
    return methods.filter((index) => matches(this.reference(index)));
  }

  /** The method that an InvokeDynamic constant makes a lambda or a method reference of, if it does. */
  lambdaOf(index: number): Reference | undefined {
    this.bootstrapRows ??= this.readBootstrapRows();
    const row = this.bootstrapRows[this.u16(this.constant(index, CONSTANT.InvokeDynamic))];
    // LambdaMetafactory takes the method as its second argument.
    const handle = row !== undefined && this.u16(row + 2) > 1 ? this.u16(row + 6) : 0;
    if (this.tagOf(handle) !== CONSTANT.MethodHandle) return undefined;
    return this.reference(this.u16(this.constant(handle, CONSTANT.MethodHandle) + 1));
  }

  /** Every name, descriptor and string that it has. */
  texts(): string[] {
    return this.indexesOf(CONSTANT.Utf8).map((index) => this.utf8(index));
  }

  strings(): string[] {
    return this.indexesOf(CONSTANT.String).map((index) => this.textOf(index, CONSTANT.String));
  }

  /** The classes that its constants name, apart from itself and arrays. */
  classesNamed(): string[] {
    return this.indexesOf(CONSTANT.Class)
      .map((index) => this.textOf(index, CONSTANT.Class))
      .filter((name) => name !== this.name && !name.startsWith('['));
  }

  private readReference(index: number): Reference {
    const { Fieldref, Methodref, InterfaceMethodref, InvokeDynamic, NameAndType, Class } = CONSTANT;
    const at = this.constant(index, Fieldref, Methodref, InterfaceMethodref, InvokeDynamic);
    const nameAndType = this.constant(this.u16(at + 2), NameAndType);
    return {
      owner: this.tagOf(index) === InvokeDynamic ? '' : this.textOf(this.u16(at), Class),
      name: this.utf8(this.u16(nameAndType)),
      descriptor: this.utf8(this.u16(nameAndType + 2)),
    };
  }

  private readBootstrapRows(): number[] {
    const table = this.attributes.find(({ name }) => name === 'BootstrapMethods');
    if (!table) return [];
    const rows: number[] = [];
    for (let at = table.offset + 2; rows.length < this.u16(table.offset); at += 4 + 2 * this.u16(at + 2))
      rows.push(at);
    return rows;
  }

  private readMembers(): ClassMember[] {
    return Array.from({ length: this.next() }, () => ({
      access: this.next(),
      name: this.utf8(this.next()),
      descriptor: this.utf8(this.next()),
      attributes: this.readAttributes(),
    }));
  }

  private readAttributes(): ClassAttribute[] {
    return Array.from({ length: this.next() }, () => {
      const name = this.utf8(this.next());
      const size = this.u32(this.skip(4));
      return { name, size, offset: this.skip(size) };
    });
  }

  private next(): number {
    return this.u16(this.skip(2));
  }

  /** Returns where the skipped bytes begin. */
  private skip(size: number): number {
    if (size > 0) this.u8(this.position + size - 1);
    this.position += size;
    return this.position - size;
  }
}

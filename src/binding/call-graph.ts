import { codeOf, OPCODE, type Code, type Instruction } from '../formats/classfile/bytecode.ts';
import { hasFlag, type ClassFile, type Reference } from '../formats/classfile/class-file.ts';
import { groupBy, memoized } from '../model/collections.ts';
import { unlessDamaged } from '../model/errors.ts';
import { classNamedBy, keyOf, type ClassIndex, type Declaration } from './class-index.ts';
import type { Catch } from './failures.ts';
import { conditionsOf, REACH, type Reach } from './interpreter/conditions.ts';
import { Evaluator } from './interpreter/evaluator.ts';
import { HOSTS, type Host } from './interpreter/hosts.ts';
import { constantOf, handlersAt, type Run } from './interpreter/interpreter.ts';
import { settingReadBy } from './interpreter/known-methods.ts';
import { textIn, type Value } from './interpreter/values.ts';

/** A node of the graph. Each class also has one for its initializer and one for its instances, whatever it declares. */
export interface Method extends Reference {
  readonly calls: Call[];
  readonly callers: Call[];
}

/** A place in a method that calls another, makes a lambda of it, or has its class initialized. */
export interface Call {
  readonly file: ClassFile;
  readonly from: Method;
  readonly to: Method;
  readonly offset: number;
  /** A lambda or a method reference, whose operands are not known. */
  readonly isHandle: boolean;
  readonly catches: readonly Catch[];
  /** The property or variable that its method reads last before a jump over it. */
  readonly setting: string | undefined;
  /** For each of HOSTS, or one for all. */
  readonly views: readonly View[];
}

/** A call on one host. */
export interface View {
  /** Once its method is called. */
  readonly reach: Reach;
  readonly operands: readonly Value[];
}

/** A string in a method that could be a file's name or path. */
export interface NameUse extends Pick<Call, 'from' | 'catches' | 'views'> {
  readonly text: string;
}

const COULD_NAME_FILE = /^[\w./+-]+$/;

const NOT_REACHED: View = { reach: REACH.never, operands: [] };

export const viewOn = ({ views }: Pick<Call, 'views'>, host: Host): View =>
  views[HOSTS.indexOf(host)] ?? views[0] ?? NOT_REACHED;

/** The system decides whether its method gets there. */
export const isBehindSystemTest = ({ views }: Call): boolean =>
  views.some(({ reach }) => reach <= REACH.onSomeSystems) && views.some(({ reach }) => reach > REACH.never);

/** Who calls whom, on the ways to some classes. The rest of the JAR is not interpreted. */
export class CallGraph {
  readonly index: ClassIndex;
  /** Those classes, and all that lead to them. */
  readonly classNames: ReadonlySet<string>;
  readonly calls: Call[] = [];
  /** Of the methods that make such calls. */
  readonly names: NameUse[] = [];
  /** Each class's calls of other classes. */
  readonly callsOutOf: ReadonlyMap<string, readonly Call[]>;
  private readonly methods = new Map<string, Method>();
  private readonly isWatched: (method: Reference) => boolean;

  /** Of the calls that leave these classes, it keeps the watched ones. */
  constructor(index: ClassIndex, targets: readonly string[], isWatched: (method: Reference) => boolean) {
    this.index = index;
    this.classNames = index.withUsers(targets);
    this.isWatched = isWatched;
    const evaluator = new Evaluator(index);
    for (const file of [...this.classNames].flatMap(index.filesOf)) {
      const calleeOf = memoized((constant: number) => this.calleeOf(file.reference(constant)));
      for (const member of file.methods)
        unlessDamaged(() => this.addCalls({ file, member }, codeOf(file, member), evaluator, calleeOf));
    }
    this.callsOutOf = groupBy(
      this.calls.filter(({ from, to }) => from.owner !== to.owner),
      ({ from }) => from.owner,
    );
  }

  methodOf({ owner, name, descriptor }: Reference): Method {
    const key = keyOf({ owner, name, descriptor });
    let method = this.methods.get(key);
    if (!method) this.methods.set(key, (method = { owner, name, descriptor, calls: [], callers: [] }));
    return method;
  }

  /** Those that a class declares with any of the access flags. */
  methodsOf(owner: string, flags: number): Method[] {
    const members = this.index.filesOf(owner).flatMap(({ methods }) => methods);
    return members.filter((each) => hasFlag(each, flags)).map((each) => this.methodOf({ ...each, owner }));
  }

  initializerOf(owner: string): Method {
    return this.methodOf({ owner, name: '<clinit>', descriptor: '()V' });
  }

  instancesOf(owner: string): Method {
    return this.methodOf({ owner, name: '<new>', descriptor: '()V' });
  }

  private calleeOf(reference: Reference): Method | undefined {
    if (!this.classNames.has(reference.owner))
      return this.isWatched(reference) ? this.methodOf(reference) : undefined;
    const owner = this.index.declarationOf(reference)?.file.name ?? reference.owner;
    return reference.descriptor.startsWith('(')
      ? this.methodOf({ ...reference, owner })
      : this.initializerOf(owner);
  }

  private addCalls(
    declaration: Declaration,
    code: Code,
    evaluator: Evaluator,
    calleeOf: (constant: number) => Method | undefined,
  ): void {
    const { file, member } = declaration;
    const targetOf = ({ opcode, operand }: Instruction): Method | undefined => {
      if (opcode >= OPCODE.invokevirtual && opcode < OPCODE.invokedynamic) return calleeOf(operand);
      if (opcode === OPCODE.getstatic || opcode === OPCODE.putstatic)
        return calleeOf(operand)?.owner === file.name ? undefined : calleeOf(operand);
      const lambda = opcode === OPCODE.invokedynamic && file.lambdaOf(operand);
      if (lambda) return this.calleeOf(lambda);
      const named = opcode === OPCODE.ldc && classNamedBy(textIn(constantOf(file, operand)) ?? '');
      return named && this.classNames.has(named) ? this.instancesOf(named) : undefined;
    };
    const sites = code.instructions.flatMap((instruction) => {
      const to = targetOf(instruction);
      return to
        ? { offset: instruction.offset, isHandle: instruction.opcode === OPCODE.invokedynamic, to }
        : [];
    });
    if (sites.length === 0) return;

    const runs = evaluator.runsOf(declaration, code);
    const outcomes = (new Set(runs).size > 1 ? runs : runs.slice(0, 1)).map((run) => ({
      run,
      ...conditionsOf(run),
    }));
    const from = this.methodOf({ ...member, owner: file.name });
    const settingBefore = runs[0] && settingsIn(file, runs[0]);
    const placeAt = (offset: number): Pick<Call, 'from' | 'catches' | 'views'> => ({
      from,
      views: outcomes.map(({ run, reaches }): View => {
        const use = run.uses.get(offset);
        return use ? { reach: reaches.get(use.block) ?? REACH.never, operands: use.operands } : NOT_REACHED;
      }),
      catches: handlersAt(code, offset).flatMap(({ catches: type, target }) =>
        type === undefined ? [] : { type, goesOn: outcomes.some(({ returning }) => returning.has(target)) },
      ),
    });
    for (const { offset, isHandle, to } of sites) {
      const call = { file, to, offset, isHandle, setting: settingBefore?.(offset), ...placeAt(offset) };
      for (const list of [this.calls, from.calls, to.callers]) list.push(call);
    }
    for (const { opcode, operand, offset } of code.instructions) {
      const text = opcode === OPCODE.ldc ? textIn(constantOf(file, operand)) : undefined;
      if (text !== undefined && COULD_NAME_FILE.test(text)) this.names.push({ text, ...placeAt(offset) });
    }
  }
}

function settingsIn(file: ClassFile, { uses, blocks }: Run): (offset: number) => string | undefined {
  const reads = [...uses.values()].flatMap(({ instruction: { opcode, operand }, block, operands }) => {
    const key = opcode === OPCODE.invokestatic && settingReadBy(file.reference(operand), operands);
    return key ? { key, block } : [];
  });
  return (offset) => {
    const own = uses.get(offset)?.block ?? 0;
    const jumps = (reads.length > 0 ? [...blocks.values()] : []).filter(
      ({ start, possible }) => start < own && possible.some((target) => target > offset),
    );
    return reads.findLast(({ block }) => jumps.some(({ start }) => start >= block))?.key;
  };
}

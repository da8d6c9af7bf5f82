import { codeOf, type Code, type Instruction } from '../../formats/classfile/bytecode.ts';
import { ACC, hasFlag, type Reference } from '../../formats/classfile/class-file.ts';
import { parameterTypesOf } from '../../formats/classfile/jni-names.ts';
import { memoized } from '../../model/collections.ts';
import type { ClassIndex, Declaration } from '../class-index.ts';
import { Fields, firstUsesIn } from './fields.ts';
import { comparedOn, HOSTS, type Host } from './hosts.ts';
import { Interpreter, Run, switchMapOf } from './interpreter.ts';
import { aboutSystem, knownFieldOf, knownResultOf } from './known-methods.ts';
import { derived, isConstant, UNKNOWN, type Value } from './values.ts';

/** Helpers that call helpers are followed this far, which keeps the stack within bounds. */
const MAXIMUM_NESTING = 100;

/** Runs methods in the interpreter, and follows their constants through fields and helper methods. */
export class Evaluator {
  private readonly classes: ClassIndex;
  private readonly fields = new Fields((method, host) => this.sharedRun(method, undefined, host));
  private readonly sharedRuns = memoized<object, Map<string, Run>>(() => new Map());
  private nesting = 0;

  constructor(classes: ClassIndex) {
    this.classes = classes;
  }

  /** The method's run for each of HOSTS, whatever it is given. */
  runsOf(method: Declaration, code: Code): Run[] {
    const runOn = (host: Host): Run => this.interpret(new Run(code), method, undefined, host);
    const general = runOn(undefined);
    return HOSTS.map((host) => (host && general.dependsOnSystem ? runOn(host) : general));
  }

  private interpret(
    run: Run,
    { file, member }: Declaration,
    given: readonly Value[] | undefined,
    host: Host,
  ): Run {
    const types = [...(hasFlag(member, ACC.STATIC) ? [] : ['L']), ...parameterTypesOf(member)];
    let firstUses: ReadonlyMap<string, number> | undefined;
    const uses = () => (firstUses ??= firstUsesIn(file, run.code));
    const read = (reference: Reference, at: Instruction): Value => {
      const field = this.classes.soleDeclarationOf(reference);
      const value =
        field && (this.fields.flagValueOf(field, uses, at.offset, host) ?? this.fields.valueOf(field, host));
      return aboutSystem(reference, value ?? knownFieldOf(reference, host), host);
    };
    const interpreter = new Interpreter(file, run, {
      read,
      call: (callee, operands) => this.call(callee, operands, host),
    });
    this.nesting++;
    try {
      interpreter.start(given ?? types.map((_, value) => ({ kind: 'parameter', value })), types);
    } finally {
      this.nesting--;
    }
    return run;
  }

  /** One run serves all who ask, and all systems unless it depends on them. In a recursion it has not yet finished. */
  private sharedRun(method: Declaration, given: readonly Value[] | undefined, host: Host): Run {
    const general = host && this.sharedRun(method, given, undefined);
    if (general && !general.dependsOnSystem) return general;
    const runs = this.sharedRuns(method.member);
    const key = JSON.stringify([host, given]);
    const known = runs.get(key);
    if (known) return known;
    const run = new Run(codeOf(method.file, method.member));
    if (this.nesting > MAXIMUM_NESTING) return run;
    runs.set(key, run);
    return this.interpret(run, method, given, host);
  }

  /** A helper is followed if all that it is given is constant, and no subclass can replace it. */
  private call(callee: Reference, operands: readonly Value[], host: Host): Value | undefined {
    const helper = operands.every(isConstant) ? this.classes.soleDeclarationOf(callee) : undefined;
    const isFixed =
      helper && (hasFlag(helper.member, ACC.STATIC | ACC.FINAL) || hasFlag(helper.file, ACC.FINAL));
    if (!isFixed || hasFlag(helper.member, ACC.NATIVE))
      return aboutSystem(callee, knownResultOf(callee, operands, host), host);
    const initializer = helper.file.methods.find(({ name }) => name === '<clinit>');
    const given = operands.map((each) => ({ ...each, isOfSystem: undefined }));
    const runOn = (each: Host): Run => {
      // As in the JVM, the class is initialized first. Its initializer may call this very helper.
      if (initializer) this.sharedRun({ file: helper.file, member: initializer }, undefined, each);
      return this.sharedRun(helper, given, each);
    };
    // ecj keeps a switch map behind a method.
    if (callee.name.startsWith('$SWITCH_TABLE$')) return switchMapOf(callee, runOn(host));
    const resultOn = (each: Host): Value | undefined => {
      const run = runOn(each);
      return run.isFinished ? run.result : UNKNOWN;
    };
    const result = runOn(undefined).dependsOnSystem ? comparedOn(host, resultOn, true) : resultOn(undefined);
    return result && aboutSystem(callee, isConstant(result) ? derived(result, operands) : result, host);
  }
}

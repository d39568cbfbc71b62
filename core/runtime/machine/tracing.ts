// What instrumented code calls to reach the hooks.
import type { Expression, Statement } from '../../cobol/model/index.ts';
import type { Field } from '../api/ports.ts';
import type { Comparison, Operand } from '../api/run-unit.ts';
import type { Fault } from '../fault.ts';
import type { LoadedProgram } from './loaded-program.ts';
import { CURRENT_STATEMENT } from './protocol.ts';

export function beforeStatement(frame: LoadedProgram, statement: Statement): void {
  const run = frame.unit.current;
  run.request.hooks?.statement?.(statement, frame, run);
}

/** Lets a reference that is out of its declared range go through if its bytes lie within the record. */
export function tolerateRange(
  { unit }: LoadedProgram,
  fault: Fault,
  start: number,
  length: number,
  size: number,
): void {
  // Offsets are cut to 32 bits, so a huge subscript could otherwise wrap round into the record.
  const wrapped = /\d{7}/.test(fault.value ?? '');
  if (wrapped || start < 0 || length < 0 || start + length > size) throw fault;
  unit.current.request.hooks?.outOfRange?.(unit.current.abendOf(fault));
}

export function afterMove(frame: LoadedProgram, from: Field, to: Field): void {
  frame.unit.current.request.hooks?.move?.(from, to);
}

/** Operands are evaluated again only if the hook looks at them. */
class LazyComparison implements Comparison {
  readonly program: Comparison['program'];
  readonly statement: Statement;
  readonly condition: Comparison['condition'];
  readonly result: boolean;
  private readonly frame: LoadedProgram;
  private readonly numeric: boolean;

  constructor(frame: LoadedProgram, condition: Comparison['condition'], numeric: boolean, result: boolean) {
    this.program = frame.program;
    this.statement = frame.program.statements[frame.unit.state[CURRENT_STATEMENT]];
    this.condition = condition;
    this.result = result;
    this.frame = frame;
    this.numeric = numeric;
  }

  private operand(expression: Expression): Operand {
    const field = this.frame.evaluate(expression);
    const stored = ['reference', 'text', 'bytes', 'function'].includes(expression.kind);
    return { field: stored ? field : undefined, number: this.numeric ? field?.number() : undefined };
  }

  get left(): Operand {
    const { condition } = this;
    if (condition.kind === 'relation') return this.operand(condition.left);
    return this.operand(condition.kind === 'named' ? condition.subject : condition.operand);
  }

  get right(): Operand | undefined {
    return this.condition.kind === 'relation' ? this.operand(this.condition.right) : undefined;
  }
}

export function afterComparison(
  frame: LoadedProgram,
  condition: Comparison['condition'],
  numeric: boolean,
  result: boolean,
): boolean {
  frame.unit.current.request.hooks?.comparison?.(new LazyComparison(frame, condition, numeric, result));
  return result;
}

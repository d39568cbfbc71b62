// Lowers all of a program's mutants at once, each behind an external switch, so that changing mutant costs nothing.
import type { Block, Condition, Spanned, Statement } from '../../cobol/model/index.ts';
import type { ProgramNode, RunUnit } from '../../runtime/index.ts';
import type { Harness } from '../harness.ts';
import type { Mutant } from './mutants.ts';

/** Above any switch that a program can name. */
const FIRST_SWITCH = 100;

export function switchesFor(mutant: Mutant): number[] {
  return [FIRST_SWITCH + mutant.id];
}

/** A mutant that takes far more steps than the original has begun to loop. */
export function stepsAllowed(originalSteps: number): number {
  return 4 * originalSteps + 500;
}

function isActive(mutant: Mutant, on: boolean, { first, last }: Spanned): Condition {
  const [switchNumber] = switchesFor(mutant);
  return {
    kind: 'switch',
    status: { kind: 'switch-status', name: '', nameToken: first, switchNumber, on },
    first,
    last,
  };
}

function either(mutant: Mutant, changed: Condition, otherwise: Condition): Condition {
  const { first, last } = otherwise;
  const guarded = (on: boolean, right: Condition): Condition => ({
    kind: 'and',
    left: isActive(mutant, on, right),
    right,
    first,
    last,
  });
  return { kind: 'or', left: guarded(true, changed), right: guarded(false, otherwise), first, last };
}

function choice(mutant: Mutant, changed: Statement, otherwise: Statement): Statement {
  const { id, paragraph, first, last } = otherwise;
  const block = (statement: Statement): Block => ({ statements: [statement], first, last });
  const condition = isActive(mutant, true, otherwise);
  return {
    kind: 'if',
    id,
    paragraph,
    first,
    last,
    terminator: undefined,
    condition,
    then: block(changed),
    else: block(otherwise),
  };
}

export function createSwitchboard(harness: Harness, mutants: readonly Mutant[]): RunUnit {
  const conditions = new Map<Condition, Condition>();
  const statements = new Map<Statement, Statement>();
  // Each original is copied, or it would be substituted again inside its own replacement.
  for (const mutant of mutants) {
    const { condition, statement } = mutant;
    if (mutant.condition && condition)
      conditions.set(condition, either(mutant, mutant.replacement, conditions.get(condition) ?? { ...condition }));
    else if (!mutant.condition)
      statements.set(statement, choice(mutant, mutant.replacement, statements.get(statement) ?? { ...statement }));
  }
  return harness.createUnit({ paragraphs: true }, new Map<ProgramNode, ProgramNode>([...conditions, ...statements]));
}

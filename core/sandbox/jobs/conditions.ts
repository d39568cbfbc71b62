// Whether a step runs, given COND, IF and how the earlier steps ended.
import type { CondTest, IfExpression, JclOperator, Job, JobStep } from '../../mainframe/jcl/model.ts';
import { hasFailed, type StepRun } from './result.ts';

/** `order` is negative, zero or positive, as the left side is less than, equal to or greater than the right. */
export function holds(operator: JclOperator, order: number): boolean {
  const results = { EQ: order === 0, NE: order !== 0, GT: order > 0, GE: order >= 0, LT: order < 0, LE: order <= 0 };
  return results[operator];
}

function testsAbend(expression: IfExpression | undefined): boolean {
  if (!expression) return false;
  if ('left' in expression) return testsAbend(expression.left) || testsAbend(expression.right);
  return expression.kind === 'not' ? testsAbend(expression.operand) : expression.kind !== 'rc';
}

export class StepGate {
  private readonly job: Job;
  private readonly earlier: readonly StepRun[];
  private readonly decided = new Map<number, boolean>();

  /** `earlier` is the live list of the steps that have been dealt with. */
  constructor(job: Job, earlier: readonly StepRun[]) {
    this.job = job;
    this.earlier = earlier;
  }

  /** Undefined when the step is to run. */
  refusal({ cond, guards }: JobStep): 'bypassed' | 'flushed' | undefined {
    const chosen = guards.map(({ id, expression, branch }) => {
      const value = this.decided.get(id) ?? (expression !== undefined && this.evaluate(expression));
      this.decided.set(id, value);
      return value === (branch === 'then');
    });
    const abended = this.earlier.some((step) => step.status === 'abend');
    if (this.earlier.some((step) => hasFailed(step) && step.status !== 'abend')) return 'flushed';
    if (this.job.cond.some((test) => this.satisfies(test))) return 'flushed';
    if (abended && !cond.afterAbend && !guards.some((guard) => testsAbend(guard.expression))) return 'flushed';
    if (chosen.includes(false) || (cond.afterAbend === 'only' && !abended)) return 'bypassed';
    return cond.tests.some((test) => this.satisfies(test)) ? 'bypassed' : undefined;
  }

  private named(name: string | undefined): StepRun[] {
    return this.earlier.filter((step) => name === undefined || step.name === name || step.name.startsWith(`${name}.`));
  }

  private satisfies({ code, operator, step }: CondTest): boolean {
    return this.named(step).some(({ rc }) => rc !== null && holds(operator, code - rc));
  }

  private evaluate(expression: IfExpression): boolean {
    switch (expression.kind) {
      case 'and':
        return this.evaluate(expression.left) && this.evaluate(expression.right);
      case 'or':
        return this.evaluate(expression.left) || this.evaluate(expression.right);
      case 'not':
        return !this.evaluate(expression.operand);
      case 'run':
        return this.named(expression.step).some((step) => !step.skipped);
      case 'abend':
        return this.named(expression.step).some((step) => step.status === 'abend');
      case 'abend-code':
        return this.named(expression.step).findLast((step) => step.abendCode)?.abendCode === expression.code;
      case 'rc': {
        const codes = this.named(expression.step).flatMap(({ rc }) => rc ?? []);
        // A test of a step that did not run is false, whatever its operator.
        if (expression.step !== undefined && codes.length === 0) return false;
        return holds(expression.operator, Math.max(0, ...codes) - expression.code);
      }
    }
  }
}

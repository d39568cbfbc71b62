// Reads COND parameters and the expressions of IF statements.
import { sublist, wholeNumber } from '../operands.ts';
import type { CondTest, IfExpression, JclOperator, StepCond } from './model.ts';

/** Turns a step's name as written into its name in the job. */
export type StepNamer = (written: string) => string;

const OPERATORS: Readonly<Partial<Record<string, JclOperator>>> = {
  EQ: 'EQ',
  NE: 'NE',
  GT: 'GT',
  GE: 'GE',
  LT: 'LT',
  LE: 'LE',
  NG: 'LE',
  NL: 'GE',
  '=': 'EQ',
  '¬=': 'NE',
  '>': 'GT',
  '>=': 'GE',
  '<': 'LT',
  '<=': 'LE',
  '¬>': 'LE',
  '¬<': 'GE',
};

const MAX_TOKENS = 1000;

/** Undefined when the parameter is malformed. */
export function parseCond(value: string | undefined, stepName: StepNamer): StepCond | undefined {
  const members = sublist(value?.toUpperCase());
  const listed = wholeNumber(members[0]) === undefined ? members : [members.join(',')];
  const tests: CondTest[] = [];
  let afterAbend: StepCond['afterAbend'];
  for (const member of listed) {
    const [first, second, step] = sublist(member);
    const code = wholeNumber(first);
    const operator = OPERATORS[second];
    if (first === 'EVEN' || first === 'ONLY') afterAbend = first === 'EVEN' ? 'even' : 'only';
    else if (code === undefined || !operator) return undefined;
    else tests.push({ code, operator, step: step ? stepName(step) : undefined });
  }
  return { tests, afterAbend };
}

/** Undefined when the expression is malformed. AND and OR have the same rank, and go from left to right. */
export function parseIf(text: string, stepName: StepNamer): IfExpression | undefined {
  // The NOT sign comes off the host as any of these, depending on the code page.
  const spelled = text.toUpperCase().replace(/[\^!~￢‾]/g, '¬');
  const tokens = spelled.match(/¬[=<>]|[<>]=|[\w@#$\\¥.]+|\S/g) ?? [];
  let position = 0;
  const accept = (...spellings: string[]): boolean => spellings.includes(tokens[position]) && ++position > 0;

  const expression = (): IfExpression | undefined => {
    let left = factor();
    while (left && ['&', 'AND', '|', 'OR'].includes(tokens[position])) {
      const kind = ['&', 'AND'].includes(tokens[position++]) ? 'and' : 'or';
      const right = factor();
      left = right && { kind, left, right };
    }
    return left;
  };

  const factor = (): IfExpression | undefined => {
    if (accept('¬', 'NOT')) {
      const operand = factor();
      return operand && { kind: 'not', operand };
    }
    if (!accept('(')) return relation();
    const inner = expression();
    return accept(')') ? inner : undefined;
  };

  const relation = (): IfExpression | undefined => {
    const match = /^(?:(.+)\.)?(RC|ABENDCC|ABEND|RUN)$/.exec(tokens[position++] ?? '');
    if (!match) return undefined;
    const step = match[1] ? stepName(match[1]) : undefined;
    const operator = OPERATORS[tokens[position]];
    const value = operator ? (tokens[(position += 2) - 1] ?? '') : 'TRUE';
    if (match[2] === 'RC') {
      const code = wholeNumber(value);
      return operator && code !== undefined ? { kind: 'rc', step, operator, code } : undefined;
    }
    const operand: IfExpression =
      match[2] === 'ABENDCC'
        ? { kind: 'abend-code', step, code: value }
        : { kind: match[2] === 'RUN' ? 'run' : 'abend', step };
    return (operator === 'NE') === (value === 'FALSE') ? operand : { kind: 'not', operand };
  };

  const result = tokens.length > MAX_TOKENS ? undefined : expression();
  return position === tokens.length ? result : undefined;
}

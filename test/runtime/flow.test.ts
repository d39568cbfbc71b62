// Whichever way a PERFORM is lowered, it must do what a plain list of return points does.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { run } from './support.ts';

const PARAGRAPHS = 7;
const MOST_SHOWN = 60;

const index = fc.nat(PARAGRAPHS - 1);
/** An action happens when the number of paragraphs entered so far is a multiple of `every`. */
const action = fc.record({
  jump: fc.nat(3).map((pick) => pick === 0),
  to: index,
  span: fc.nat(2),
  every: fc.integer({ min: 1, max: 3 }),
});
const shape = fc.array(fc.array(action, { maxLength: 2 }), { minLength: PARAGRAPHS, maxLength: PARAGRAPHS });
type Shape = typeof shape extends fc.Arbitrary<infer Value> ? Value : never;

const endOf = ({ to, span }: Shape[number][number]) => Math.min(PARAGRAPHS - 1, to + span);

function source(paragraphs: Shape) {
  const statement = (each: Shape[number][number]) =>
    `IF FUNCTION MOD (N ${each.every}) = 0 ${each.jump ? `GO TO P${each.to}` : `PERFORM P${each.to} THRU P${endOf(each)}`} END-IF`;
  const entered = (at: number) => `ADD 1 TO N IF N > ${MOST_SHOWN} STOP RUN END-IF DISPLAY ${at} NO ADVANCING`;
  return paragraphs.map((actions, at) => `P${at}. ${entered(at)} ${actions.map(statement).join(' ')}.`).join('\n');
}

function model(paragraphs: Shape, anyActiveEndReturns: boolean) {
  const returns: { end: number; at: number; next: number }[] = [];
  let shown = '';
  for (let at = 0, next = -1; at < PARAGRAPHS;) {
    if (next < 0) {
      if (shown.length === MOST_SHOWN) break;
      shown += at;
      next = 0;
    }
    const step = paragraphs[at][next++];
    if (!step) {
      const found = returns.findLastIndex(({ end }) => end === at);
      const returning = found >= 0 && (anyActiveEndReturns || found === returns.length - 1);
      ({ at, next } = returning ? returns.splice(found, 1)[0] : { at: at + 1, next: -1 });
    } else if (shown.length % step.every === 0) {
      if (!step.jump) returns.push({ end: endOf(step), at, next });
      [at, next] = [step.to, -1];
    }
  }
  return shown;
}

test.each(['ibm', 'gnucobol'] as const)('random PERFORMs and GO TOs take the path of the %s model', (dialect) => {
  // Ranges that only point forward are the ones that can become plain calls.
  const forward = shape.map((all) => all.map((actions, at) => actions.filter(({ to }) => to > at)));
  const property = fc.property(fc.oneof(shape, forward), (paragraphs) => {
    const { output } = run({ data: '01 N PIC 999 COMP VALUE 0.', procedure: source(paragraphs) }, { dialect });
    expect(output).toBe(model(paragraphs, dialect === 'ibm'));
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

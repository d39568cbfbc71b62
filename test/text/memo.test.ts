import { expect, test } from 'vitest';
import { briefly, Memo } from '../../core/text/memo.ts';

test('what is remembered briefly is forgotten afterwards, even on failure, and the rest is kept', () => {
  const [memo, other] = [new Memo<object, string>(), new Memo<object, string>()];
  const [kept, first, second] = [{}, {}, {}];
  const recalled = () => [memo.get(kept), memo.get(first), memo.get(second), other.get(first)];
  memo.set(kept, 'kept');
  expect(() =>
    briefly(() => {
      memo.set(first, 'first');
      memo.set(second, 'second');
      throw new Error(recalled().join());
    }),
  ).toThrow(/^kept,first,second,$/);
  expect(recalled()).toEqual(['kept', undefined, undefined, undefined]);
});

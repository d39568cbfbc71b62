import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePicture } from '../../core/cobol/picture.ts';

test.each([
  ['X(10)', 'alphanumeric', 10, 0, 0],
  ['AAA', 'alphabetic', 3, 0, 0],
  ['XXBXX/99', 'alphanumeric-edited', 8, 0, 0],
  ['S9(7)V99', 'numeric', 9, 9, 2],
  ['99PP', 'numeric', 2, 2, -2],
  ['VPP9', 'numeric', 1, 1, 3],
  ['SPP99', 'numeric', 2, 2, 4],
  ['$$,$$9.99CR', 'numeric-edited', 11, 6, 2],
  ['\\\\\\,\\\\9', 'numeric-edited', 7, 5, 0],
  ['-(5)9.99', 'numeric-edited', 9, 7, 2],
  ['+++.++', 'numeric-edited', 6, 4, 2],
  ['N(5)', 'national', 5, 0, 0],
  ['G(3)B', 'dbcs', 4, 0, 0],
  ['+9.99E+99', 'external-float', 9, 3, 2],
])('%s is %s', (text, category, length, digits, scale) => {
  expect(parsePicture(text)).toMatchObject({ category, length, digits, scale });
});

test.each(['', 'X(0)', 'X(', 'X(A)', '9V9V9', '9S', 'SZ9', 'XZ', 'NX', 'Q', '9(39)', 'X(9999999999)'])(
  'refuses "%s"',
  (text) => expect(parsePicture(text)).toBeUndefined(),
);

test('DECIMAL-POINT IS COMMA swaps the two marks', () => {
  const picture = parsePicture('Z.ZZ9,99', { currencies: new Map(), decimalComma: true });
  expect(picture).toMatchObject({ digits: 6, scale: 2, length: 8 });
});

test('a repeat count means the same as repeating the symbol', () => {
  const count = fc.integer({ min: 1, max: 15 });
  fc.assert(
    fc.property(fc.constantFrom('9', 'Z', '*'), count, count, (symbol, whole, fraction) => {
      const counted = parsePicture(`${symbol}(${whole})V9(${fraction})`);
      expect(counted).toMatchObject({ digits: whole + fraction, scale: fraction, length: whole + fraction });
      expect(counted?.runs).toEqual(parsePicture(`${symbol.repeat(whole)}V${'9'.repeat(fraction)}`)?.runs);
    }),
    { seed: 1 },
  );
});

// The statements of the default run on which GnuCOBOL 3.1.2 departs from the standard, by seed and record name.

const CASES_BY_REASON = {
  'it stops suppressing zeros, or keeps the sign, after dropping high-order digits':
    '4:T21 6:T822 7:T435 8:T300 9:T471 11:T201 17:T93 17:T300 18:T615 22:T354 24:T678 25:T75',
  'it tests for zero before dropping decimal places': '11:T228 13:T309 15:T606 17:T498 19:T219',
  'it takes an inserted 0 for a digit when it de-edits': '17:T228 20:T696 25:T624',
  'it folds a comparison with a negative constant wrongly': '10:T14 11:T509 23:T248 23:T302 26:T14 28:T554',
  'it runs each INSPECT phrase over the whole item in turn': '23:T249 30:T483',
  'it leaves an overflow digit in the spare half-byte of a packed item': '9:T549',
  'it overflows when it moves long text to a binary item': '15:T785',
  'it reads a P position as a digit': '18:T479',
};

export function departureOf(seed: number, name: string): string | undefined {
  return Object.entries(CASES_BY_REASON).find(([, cases]) => cases.split(' ').includes(`${seed}:${name}`))?.[0];
}

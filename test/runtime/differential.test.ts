import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { compareWithGnuCobol } from '../../build/differential/compare.ts';

const hasCobc = spawnSync('cobc', ['--version']).status === 0;

test.skipIf(!hasCobc)('random statements leave the same data as under GnuCOBOL', () => {
  expect(compareWithGnuCobol(1, 630).map(({ report }) => report)).toEqual([]);
});

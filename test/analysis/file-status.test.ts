import { expect, test } from 'vitest';
import { effectsOf } from '../../core/analysis/effects/index.ts';
import { bind } from '../support/cobol.ts';

test('a file statement may set both FILE STATUS items', () => {
  const program = bind({
    select: 'SELECT F ASSIGN TO DD1 FILE STATUS ST VS.',
    files: 'FD F. 01 R PIC X.',
    data: '01 ST PIC XX. 01 VS PIC X(6).',
    procedure: 'OPEN INPUT F.',
  });
  expect(effectsOf(program, program.statements[0]).writes.map(({ target }) => target.item.name)).toEqual(['ST', 'VS']);
});

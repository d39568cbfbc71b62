import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DiskFiles } from '../../core/runtime/files/disk.ts';
import { compileText } from '../support/cobol.ts';
import { temporaryFolder } from '../support/workbench.ts';
import { run } from './support.ts';

const TEXT = `IDENTIFICATION DIVISION. PROGRAM-ID. SALES.
ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT F ASSIGN TO "OUT" LINE SEQUENTIAL.
DATA DIVISION. FILE SECTION. FD F REPORT IS R.
WORKING-STORAGE SECTION. 01 SHOP PIC X. 01 YEN PIC 99.
REPORT SECTION.
RD R CONTROLS FINAL SHOP PAGE 8 HEADING 1 FIRST DETAIL 3 LAST DETAIL 6 FOOTING 7.
01 TYPE PH LINE 1. 05 COLUMN 1 PIC X(4) VALUE "PAGE". 05 COLUMN 6 PIC 9 SOURCE PAGE-COUNTER.
01 SALE TYPE DETAIL LINE PLUS 1. 05 COLUMN 1 PIC X SOURCE SHOP GROUP INDICATE. 05 COLUMN 4 PIC Z9 SOURCE YEN.
01 TYPE CF SHOP LINE PLUS 1. 05 COLUMN 1 PIC X SOURCE SHOP. 05 SUBTOTAL COLUMN 3 PIC ZZ9 SUM YEN.
01 TYPE CF FINAL LINE PLUS 1. 05 COLUMN 1 PIC X VALUE "*". 05 COLUMN 3 PIC ZZ9 SUM SUBTOTAL.
01 TYPE PF LINE 8. 05 COLUMN 1 PIC X(3) VALUE "---".
PROCEDURE DIVISION. OPEN OUTPUT F INITIATE R
  MOVE "A" TO SHOP MOVE 60 TO YEN GENERATE SALE GENERATE SALE
  MOVE "B" TO SHOP MOVE 5 TO YEN GENERATE SALE GENERATE SALE
  TERMINATE R CLOSE F STOP RUN.`;

test('a report breaks on its controls, rolls sums forward and turns pages', () => {
  const path = join(temporaryFolder(), 'OUT');
  run(compileText(TEXT, {}, { format: 'free' }).programs[0], { ports: { files: new DiskFiles(() => ({ path })) } });
  expect(
    readFileSync(path, 'latin1')
      .split('\f')
      .map((page) => page.trim().split('\n')),
  ).toEqual([
    ['PAGE 1', '', 'A  60', '   60', 'A 120', 'B   5', '', '---'],
    ['PAGE 2', '', 'B   5', 'B  10', '* 130', '', '', '---'],
  ]);
});

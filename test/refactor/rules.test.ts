import { describe, expect, test } from 'vitest';
import { changedCodebase } from '../../core/refactor/change-set.ts';
import { checkChange } from '../../core/refactor/gate/gate.ts';
import { proposeRefactoring, type RuleOptions } from '../../core/refactor/rules/index.ts';
import type { RuleName } from '../../core/refactor/rules/names.ts';
import { codebaseOf } from '../support/codebase.ts';
import { filesOf, fixed, hasCobc, procedureOf, program, runWithCobc, textAfter } from './support.ts';

const DATA = '01 A PIC 9.\n01 B PIC 99 VALUE 0.\n01 T.\n   05 E PIC 9 OCCURS 3 VALUE 1.';

function propose(rule: RuleName, procedure: string, options: RuleOptions = {}, data = DATA) {
  const codebase = codebaseOf({
    'MAIN.cbl': program(data, procedure),
    'SHOW.cpy': fixed('    DISPLAY B'),
    'FLAG.cpy': fixed('01 F PIC X.'),
  });
  return { codebase, proposal: proposeRefactoring(codebase, 'MAIN', rule, options) };
}

const checked: { name: string; before: ReturnType<typeof filesOf>; after: ReturnType<typeof filesOf> }[] = [];

/** The rule gives exactly `after`, and the gate passes it. */
function check(rule: RuleName, before: string, after: string, options?: RuleOptions, data?: string) {
  const { codebase, proposal } = propose(rule, before, options, data);
  expect(procedureOf(textAfter(proposal))).toBe(after.replace(/^\n/, ''));
  const report = checkChange(codebase, proposal.files, { runs: 300, seconds: 1000 });
  expect(report.files.flatMap(({ reasons, differences }) => [...reasons, ...differences])).toEqual([]);
  checked.push({
    name: expect.getState().currentTestName!,
    before: filesOf(codebase),
    after: filesOf(changedCodebase(codebase, proposal.files)),
  });
  return { proposal, verdict: report.verdict };
}

function refusals(rule: RuleName, procedure: string, options?: RuleOptions, data?: string) {
  const { proposal } = propose(rule, procedure, options, data);
  expect(proposal.files).toEqual([]);
  return proposal.refusals.map(({ code }) => code);
}

describe('remove-dead-code', () => {
  test('removes dead paragraphs with their headings, and statements after a jump', () => {
    const before = `
P1. ACCEPT A
    PERFORM P3
    GOBACK.
    DISPLAY 'NEVER'.
*  The old discount
P2. PERFORM P4.
P3. DISPLAY A.
P4. DISPLAY 'OLD'.`;
    const { proposal, verdict } = check(
      'remove-dead-code',
      before,
      '\nP1. ACCEPT A\n    PERFORM P3\n    GOBACK.\nP3. DISPLAY A.',
    );
    expect(proposal.changes.map(({ summary }) => summary.en)).toEqual([
      'Remove the statements after GOBACK',
      'Remove P2, P4, which nothing reaches',
    ]);
    expect(verdict).toBe('tested');
  });

  test.each([
    ['still-named', 'P1. PERFORM P2 THRU P3.\nP2. GOBACK.\nP3. EXIT.'],
    ['still-named', 'P1. CONTINUE\nD>    PERFORM P2\n    GOBACK.\nP2. DISPLAY A.'],
    ['declaration-inside', 'P1. GOBACK.\nP2. EXEC SQL WHENEVER SQLERROR CONTINUE END-EXEC.'],
    ['unknown-flow', 'P1. COPY NOWHERE.\n    GOBACK.\nP2. DISPLAY A.'],
  ])('refuses: %s', (code, procedure) => expect(refusals('remove-dead-code', procedure)).toEqual([code]));
});

test('remove-commented-code keeps prose', () => {
  const before = '\n*    Move the total to the report.\n*    MOVE A TO B.\n*    金額を表示する\n    DISPLAY B.';
  expect(
    check('remove-commented-code', before, '*    Move the total to the report.\n*    金額を表示する\n    DISPLAY B.')
      .verdict,
  ).toBe('proven');
});

describe('add-scope-terminators', () => {
  test('closes every scope where it really ends', () => {
    const before = `
    ACCEPT A.
    IF A > 1
        IF A > 5 DISPLAY 'BIG' ELSE DISPLAY 'MID'
    ELSE
        ADD 99 TO B ON SIZE ERROR ADD 1 TO A.
    DISPLAY A B.`;
    const after = `
    ACCEPT A.
    IF A > 1
        IF A > 5 DISPLAY 'BIG' ELSE DISPLAY 'MID'
        END-IF
    ELSE
        ADD 99 TO B ON SIZE ERROR ADD 1 TO A
                                  END-ADD
        END-ADD
    END-IF.
    DISPLAY A B.`;
    expect(check('add-scope-terminators', before, after).verdict).toBe('proven');
  });

  test('refuses NEXT SENTENCE', () =>
    expect(refusals('add-scope-terminators', '    IF A = 1 NEXT SENTENCE ELSE DISPLAY A.')).toEqual(['next-sentence']));
});

describe('if-to-evaluate', () => {
  test('takes a common subject, and keeps comments', () => {
    const before = `
    ACCEPT A
    IF A = 1 OR 2
       DISPLAY 'LOW' *> cheap
    ELSE
*      the usual case
       IF A = 3
          DISPLAY 'MID'
       ELSE
          DISPLAY 'X'
          IF A = 9 DISPLAY 'TOP'.`;
    const after = `
    ACCEPT A
    EVALUATE A
        WHEN 1
        WHEN 2
            DISPLAY 'LOW'
                     *> cheap
*      the usual case
        WHEN 3
            DISPLAY 'MID'
        WHEN OTHER
            DISPLAY 'X'
            IF A = 9 DISPLAY 'TOP'
            END-IF
    END-EVALUATE.`;
    check('if-to-evaluate', before, after);
  });

  test('otherwise uses EVALUATE TRUE', () => {
    const after = `
    ACCEPT A.
    EVALUATE TRUE
        WHEN A > 5
            DISPLAY 1
        WHEN A > 2
            DISPLAY 2
    END-EVALUATE.`;
    check('if-to-evaluate', '    ACCEPT A.\n    IF A > 5 DISPLAY 1 ELSE IF A > 2 DISPLAY 2.', after);
  });

  test('refuses copied code', () =>
    expect(refusals('if-to-evaluate', '    IF A = 1 COPY SHOW.\n    ELSE IF A = 2 DISPLAY A.')).toEqual([
      'copied-code',
    ]));
});

describe('flatten-nesting', () => {
  test('joins IFs', () => {
    const after = '    ACCEPT A.\n    IF (A = 1 OR 7)\n       AND A > 3\n        DISPLAY A\n    END-IF.\n    GOBACK.';
    check('flatten-nesting', '    ACCEPT A.\n    IF A = 1 OR 7\n       IF A > 3 DISPLAY A.\n    GOBACK.', after);
  });

  test('drops an ELSE after a jump', () => {
    const after = '    ACCEPT A.\n    IF A >= 5\n        GOBACK\n    END-IF\n    DISPLAY A.\n    GOBACK.';
    check('flatten-nesting', '    ACCEPT A.\n    IF A < 5 DISPLAY A ELSE GOBACK.\n    GOBACK.', after);
  });

  test('leaves a paragraph early', () => {
    const before = `
P1. ACCEPT A.
    IF A > 1
       ADD 1 TO B
       IF A > 5 DISPLAY B END-IF
    ELSE
       DISPLAY 'SMALL'
    END-IF.
P2. DISPLAY 'END'.`;
    const after = `
P1. ACCEPT A.
    IF A <= 1
        DISPLAY 'SMALL'
        EXIT PARAGRAPH
    END-IF
    ADD 1 TO B
    IF A > 5 DISPLAY B END-IF.
P2. DISPLAY 'END'.`;
    check('flatten-nesting', before, after);
  });

  test('refuses to join a subscript to the test that guards it', () => {
    expect(refusals('flatten-nesting', '    IF A < 4 IF E (A) = 1 DISPLAY A.\n    GOBACK.')).toEqual([
      'guarded-operand',
    ]);
  });
});

describe('goto-to-perform', () => {
  test('a loop tested at its head', () => {
    const before =
      'P1. ACCEPT A.\nP2.\n    IF B > A GO TO P3.\n    IF B = 2 DISPLAY B.\n    ADD 1 TO B.\n    GO TO P2.\nP3. DISPLAY B.';
    const after =
      'P1. ACCEPT A.\nP2.\n    PERFORM UNTIL B > A\n        IF B = 2 DISPLAY B\n        END-IF\n        ADD 1 TO B\n    END-PERFORM.\nP3. DISPLAY B.';
    check('goto-to-perform', before, after);
  });

  test('a loop tested at its foot', () => {
    const after =
      'P1. ACCEPT A.\nP2.\n    PERFORM WITH TEST AFTER UNTIL B >= A\n        ADD 2 TO B\n    END-PERFORM.\n    DISPLAY B.';
    check('goto-to-perform', 'P1. ACCEPT A.\nP2.\n    ADD 2 TO B.\n    IF B < A GO TO P2.\n    DISPLAY B.', after);
  });

  test('a skip, and a jump to the end of the run', () => {
    const before =
      'P1. ACCEPT A.\n    IF A = 9 GO TO P3.\n    IF A = 1 GO TO P2.\n    DISPLAY A.\nP2. DISPLAY 2.\nP3. DISPLAY 3 STOP RUN.';
    const after =
      'P1. ACCEPT A.\n    IF A = 9 PERFORM P3.\n    IF A NOT = 1\n        DISPLAY A\n    END-IF.\nP2. DISPLAY 2.\nP3. DISPLAY 3 STOP RUN.';
    check('goto-to-perform', before, after);
  });

  test.each([
    ['unstructured', 'P0. PERFORM P1 GOBACK.\nP1. IF A = 1 GO TO P2.\n    DISPLAY A.\nP2. DISPLAY 2.'],
    ['altered', 'P0. ALTER P1 TO P0.\nP1. GO TO P2.\nP2. STOP RUN.'],
    ['computed-jump', 'P1. GO TO P1 P2 DEPENDING ON A.\nP2. STOP RUN.'],
  ])('refuses: %s', (code, procedure) => expect(refusals('goto-to-perform', procedure)).toEqual([code]));
});

describe('extract-paragraph', () => {
  const lines = { from: 11, to: 12 };

  test('puts the new paragraph where nothing falls into it', () => {
    const before = 'P1. ACCEPT A\n    IF A > 1\n       ADD A TO B\n       DISPLAY B.\nP2. GOBACK.';
    const after =
      'P1. ACCEPT A\n    IF A > 1\n       PERFORM KASAN.\nP2. GOBACK.\nKASAN.\n    ADD A TO B\n    DISPLAY B.';
    check('extract-paragraph', before, after, { lines: { from: 12, to: 13 }, name: 'KASAN' });
  });

  test('makes a section among sections', () => {
    const after = 'S1 SECTION.\n    PERFORM S1-PART.\n    GOBACK.\nS1-PART SECTION.\n    ACCEPT A\n    DISPLAY A.';
    check('extract-paragraph', 'S1 SECTION.\n    ACCEPT A.\n    DISPLAY A.\n    GOBACK.', after, { lines });
  });

  test.each([
    ['jumps-out', 'P1.\n    DISPLAY A\n    GO TO P2.\nP2. GOBACK.'],
    ['not-statements', 'P1.\n    DISPLAY A\n    IF A = 1\n       GOBACK.'],
    ['no-place', 'P1.\n    DISPLAY A\n    DISPLAY B.'],
  ])('refuses: %s', (code, procedure) => expect(refusals('extract-paragraph', procedure, { lines })).toEqual([code]));
});

describe('extract-subprogram', () => {
  test('passes what is read by content and what is written by reference, and keeps RETURN-CODE', () => {
    const main = 'P1. ACCEPT A MOVE 4 TO RETURN-CODE\n    PERFORM P2 DISPLAY B T GOBACK.\nP2.\n';
    const after = `${main}    MOVE RETURN-CODE TO SAVED-RETURN-CODE
    CALL 'KEISAN' USING
        BY REFERENCE B
        BY CONTENT A
        BY REFERENCE T
    MOVE SAVED-RETURN-CODE TO RETURN-CODE.`;
    const { proposal } = check(
      'extract-subprogram',
      `${main}    COMPUTE B = A * 3.\n    IF B > 9 MOVE 7 TO E (2).`,
      after,
      { paragraph: 'P2', name: 'keisan' },
    );
    expect(textAfter(proposal, 'KEISAN.cbl')).toContain(
      fixed('LINKAGE SECTION.\n01 B PIC 99.\n01 A PIC 9.\n01 T.\n    05 E PIC 9 OCCURS 3.'),
    );
  });

  test('refuses code that sets RETURN-CODE', () => {
    expect(refusals('extract-subprogram', 'P1. ADD 1 TO B MOVE 8 TO RETURN-CODE.', { paragraph: 'P1' })).toEqual([
      'cannot-pass',
    ]);
  });

  test('refuses code that leans on the rest of the program', () => {
    expect(refusals('extract-subprogram', 'P1. ADD 1 TO B PERFORM P2.\nP2. GOBACK.', { paragraph: 'P1' })).toEqual([
      'not-separable',
    ]);
  });
});

describe('name-condition', () => {
  test('uses a name that exists, and declares one that does not', () => {
    const data = '01 A PIC 9.\n   88 FINISHED VALUE 9.\n01 T.\n   05 E PIC X OCCURS 2.';
    const before =
      "    ACCEPT A ACCEPT E (1)\n    IF A NOT = 9 AND E (1) = 'Y' DISPLAY 1.\n    IF A = 1 OR 2 DISPLAY 2.";
    const after = '    ACCEPT A ACCEPT E (1)\n    IF NOT FINISHED AND E-Y (1) DISPLAY 1.\n    IF A-1-2 DISPLAY 2.';
    const { proposal } = check('name-condition', before, after, {}, data);
    expect(textAfter(proposal)).toContain(fixed('   88 FINISHED VALUE 9.\n   88 A-1-2 VALUE 1 2.'));
  });

  test.each([
    ['value-does-not-fit', '    IF A = 10 DISPLAY A.'],
    ['shared-declaration', "    IF F = 'Y' DISPLAY A."],
    ['shared-declaration', '    IF EIBCALEN = 0 EXEC CICS RETURN END-EXEC.'],
  ])('refuses: %s', (code, procedure) =>
    expect(refusals('name-condition', procedure, {}, '01 A PIC 9.\nCOPY FLAG.')).toEqual([code]),
  );

  test('leaves alone a subject that later parts borrow', () =>
    expect(refusals('name-condition', '    IF A = 1 OR > 5 DISPLAY A.')).toEqual([]));
});

test('a change that is left out is still listed, and not made', () => {
  const procedure = '    IF A = 1 DISPLAY 1.\n    IF A = 2 DISPLAY 2.';
  const [first] = propose('add-scope-terminators', procedure).proposal.changes;
  const { proposal } = propose('add-scope-terminators', procedure, { excluded: new Set([first.id]) });
  expect(proposal.changes).toHaveLength(2);
  expect(procedureOf(textAfter(proposal))).toBe('    IF A = 1 DISPLAY 1.\n    IF A = 2 DISPLAY 2\n    END-IF.');
});

test.skipIf(!hasCobc)('GnuCOBOL runs each program above alike before and after', () => {
  const outputs = runWithCobc(checked.flatMap(({ before, after }) => [before, after]));
  expect(outputs.length).toBeGreaterThan(0);
  checked.forEach(({ name }, position) => expect(outputs[2 * position + 1], name).toBe(outputs[2 * position]));
});

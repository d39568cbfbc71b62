import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import type { CodebaseSettings } from '../../core/mainframe/codebase-create.ts';
import { changedCodebase } from '../../core/refactor/change-set.ts';
import { checkChange } from '../../core/refactor/gate/gate.ts';
import { proposeRename, type RenameOptions } from '../../core/refactor/rename/rename.ts';
import { surveyNames } from '../../core/refactor/rename/survey.ts';
import { encodeText } from '../../core/text/codec.ts';
import { displayWidth } from '../../core/text/columns.ts';
import { codebaseOf } from '../support/codebase.ts';
import type { Files } from '../support/workbench.ts';
import { filesOf, fixed, hasCobc, procedureOf, program, runWithCobc, textAfter } from './support.ts';

/** Every rename that is offered must also be proven. */
function rename(
  files: Files | string,
  names: Record<string, string>,
  settings: CodebaseSettings = {},
  options: RenameOptions = {},
) {
  const codebase = codebaseOf(typeof files === 'string' ? { 'MAIN.cbl': files } : files, settings);
  const proposal = proposeRename(codebase, surveyNames(codebase), new Map(Object.entries(names)), options);
  const report = checkChange(codebase, proposal.files);
  expect(report.files.flatMap(({ reasons }) => reasons.map(({ message }) => message.en))).toEqual([]);
  expect(report.verdict).toBe('proven');
  return {
    ...proposal,
    codebase,
    refused: proposal.refusals.map(({ subject, code }) => `${subject} ${code}`),
    text: (path?: string) => textAfter(proposal, path),
  };
}

test('reaches qualifiers, subscripts, procedures and host variables, and nothing that only looks like the name', () => {
  const source = program(
    '01 REC.\n   05 KIN PIC 9 OCCURS 2.\n01 ID1 PIC 9.',
    `
SHORI.
*    KIN is the amount
    DISPLAY 'KIN' KIN OF REC (ID1)
    EXEC SQL SELECT ID1 INTO :ID1 FROM REC END-EXEC
    GO TO SHORI.`,
  );
  expect(procedureOf(rename(source, { kin: '金額', REC: '記録', ID1: '添字', SHORI: '処理' }).text())).toBe(`処理.
*    KIN is the amount
    DISPLAY 'KIN' 金額 OF 記録 (添字)
    EXEC SQL SELECT ID1 INTO :添字 FROM REC END-EXEC
    GO TO 処理.`);
});

describe('across programs', () => {
  const files = {
    'MAIN.cbl': program('COPY REC.', '    DISPLAY KIN.'),
    'OTHER.cbl': program('COPY REC.\n01 OUT1.\n   05 KIN PIC 9.', '    MOVE CORRESPONDING REC TO OUT1.', {
      name: 'OTHER1',
    }),
    'THIRD.cbl': program('01 KIN PIC 9.', '    DISPLAY KIN.', { name: 'THIRD' }),
    'REC.cpy': fixed('01 REC.\n   05 KIN PIC 9.'),
  };

  test('one program’s rename follows its copybook and CORRESPONDING, and no further', () => {
    const result = rename(files, { KIN: '金額' }, {}, { program: 'main' });
    expect(result.files.map(({ path }) => path)).toEqual(['MAIN.cbl', 'OTHER.cbl', 'REC.cpy']);
    expect(result.text('OTHER.cbl')).toContain('05 金額 PIC 9.');
  });

  test('a name that one of them already has is refused', () =>
    expect(rename(files, { KIN: 'OUT1' }, {}, { program: 'MAIN' }).refused).toEqual(['KIN name-taken']));

  test('an ASCII file takes the encoding of the Japanese files around it', () => {
    const result = rename(
      { ...files, 'THIRD.cbl': iconv.encode(fixed('*  金額を表示する処理') + files['THIRD.cbl'], 'cp932') },
      { KIN: '金額' },
    );
    expect(iconv.decode(Buffer.from(result.files.find(({ path }) => path === 'REC.cpy')!.after!), 'cp932')).toContain(
      '05 金額 PIC',
    );
  });
});

test('two fields may not become a new CORRESPONDING pair, but may swap names', () => {
  const source = program('01 G1.\n   05 A PIC 9.\n01 G2.\n   05 B PIC 9.', '    MOVE CORR G1 TO G2.');
  expect(rename(source, { A: '金額', B: '金額' }).refused).toEqual(['B name-taken']);
  expect(rename(source, { A: 'B', B: 'A' }).renamed).toHaveLength(2);
});

test.each([
  ['external-name', '01 X PIC 9 EXTERNAL.', '    DISPLAY X.'],
  ['emitted-name', '01 G.\n   05 X PIC 9.\n01 T PIC X(50).', '    JSON GENERATE T FROM G.'],
  ['emitted-name', '01 G.\n   05 X PIC 9.\n01 T PIC X(50).', '    XML GENERATE T FROM G.'],
  ['map-field', '01 M1I.\n   05 X PIC 9.', "    EXEC CICS RECEIVE MAP('M1') END-EXEC."],
  ['missing-member', '01 X PIC 9.', '    COPY NOWHERE.'],
  ['conditional-code', '01 X PIC 9.', '>>IF Z IS DEFINED\n    DISPLAY X\n>>END-IF\n    GOBACK.'],
  ['no-such-name', '01 Y PIC 9.', "    CALL 'X'."],
])('leaves a name alone: %s', (code, data, procedure) => {
  const result = rename(program(data, procedure), { X: '項目' });
  expect(result.refused).toEqual([`X ${code}`]);
  expect(result.files).toEqual([]);
});

test('a file is renamed, but not the DD of the same name', () => {
  const head = 'ENVIRONMENT DIVISION.\nINPUT-OUTPUT SECTION.\nFILE-CONTROL.\n    SELECT INFILE ASSIGN TO INFILE.';
  const source = program('FILE SECTION.\nFD INFILE.\n01 R PIC X.', '    OPEN INPUT INFILE.', { head });
  expect(rename(source, { INFILE: '入力' }).text()).toContain('SELECT 入力 ASSIGN TO INFILE.');
});

test('debugging lines follow', () => {
  expect(rename(program('01 X PIC 9.', 'D>    DISPLAY X\n    GOBACK.'), { X: '項目' }).text()).toContain(
    '      D    DISPLAY 項目\n',
  );
});

describe('names built by REPLACING', () => {
  const files = {
    'MAIN.cbl': program(
      'COPY REC REPLACING ==:P:== BY ==OLD==.\nCOPY REC REPLACING ==:P:== BY ==NEW==.',
      '    MOVE OLD-KIN TO NEW-KIN.',
    ),
    'REC.cpy': fixed('01 :P:-KIN PIC 9.'),
  };

  test('change in the copybook, and take their twins along', () => {
    const result = rename(files, { 'OLD-KIN': 'OLD-金額' }, { dialect: 'gnucobol' });
    expect(result.text('REC.cpy')).toContain('01 :P:-金額 PIC');
    expect(result.text()).toContain('MOVE OLD-金額 TO NEW-金額.');
  });

  test('change their tags too', () => {
    const result = rename(files, { 'OLD-KIN': '旧-金額', 'NEW-KIN': '新-金額' });
    expect(result.text()).toContain('BY ==旧==.');
    expect(result.text()).toContain('MOVE 旧－金額 TO 新－金額.');
  });

  test('are refused when a twin would break the compiler’s rules', () =>
    expect(rename(files, { 'OLD-KIN': '旧-金額' }).refused).toEqual(['OLD-KIN shared-text']));

  test('a word that REPLACING looks for is renamed where it is looked for', () => {
    const result = rename(
      {
        'MAIN.cbl': program('COPY REC.\nCOPY REC REPLACING KIN BY SAVED.', '    MOVE KIN TO SAVED.'),
        'REC.cpy': fixed('01 KIN PIC 9.'),
      },
      { KIN: '金額', SAVED: '退避' },
    );
    expect(result.text()).toContain('COPY REC REPLACING 金額 BY 退避.');
  });

  test('the head that LEADING looks for stays', () => {
    const leading = {
      'MAIN.cbl': program('COPY REC.\nCOPY REC REPLACING LEADING ==WS== BY ==SV==.', '    MOVE WS-KIN TO SV-KIN.'),
      'REC.cpy': fixed('01 WS-KIN PIC 9.'),
    };
    expect(rename(leading, { 'WS-KIN': 'WS-金額' }, { dialect: 'gnucobol' }).text()).toContain(
      'MOVE WS-金額 TO SV-金額.',
    );
    expect(rename(leading, { 'WS-KIN': '金額' }, { dialect: 'gnucobol' }).refused).toEqual(['WS-KIN built-name']);
  });
});

describe('layout', () => {
  const LONG = '請求先顧客別当月売上金額合計';
  const card = (text: string) =>
    text.replace(
      /^ {6}(.*)$/gm,
      (_, code: string, offset: number) => `${String(offset).padStart(6, '0')}${code.padEnd(66)}TAG00001`,
    );
  const source = card(
    program(
      '01 A                 PIC 9 VALUE 1.\n01 KINGAKU PIC 9 VALUE 2.',
      `
    COMPUTE A = A + A + A - KINGA
-    KU
    DISPLAY A A A 'THIS LITERAL RUNS ON TO THE MARGIN AND PAST IT
-    ' END'.`,
    ),
  );

  test('columns stay aligned, and sequence numbers and tags stay in place', () => {
    const line = rename(source, { A: '数量' }).text().split('\n')[4];
    expect(line).toBe(source.split('\n')[4].replace('A   ', '数量'));
  });

  test.skipIf(!hasCobc)('broken lines, continued words and continued literals mean the same to GnuCOBOL', () => {
    const { codebase, files } = rename(source, { A: LONG, KINGAKU: '金額' });
    const [before, after] = runWithCobc([codebase, changedCodebase(codebase, files)].map(filesOf));
    expect(before).toContain('111THIS LITERAL');
    expect(after).toBe(before);
  });

  test('EBCDIC records stay 80 bytes with their shift codes, and are converted only when asked', () => {
    const files = { 'MAIN.cbl': encodeText(source.replaceAll('\n', ''), 'ibm037') };
    expect(rename(files, { A: LONG }).refused).toEqual(['A encoding']);
    const after = rename(files, { A: LONG }, {}, { convertTo: 'ibm939' }).files[0].after!;
    const tag = encodeText('TAG00001', 'ibm037');
    expect(after.length % 80).toBe(0);
    expect(after).toContain(0x0e);
    for (let offset = 72; offset < after.length; offset += 80)
      expect([...after.subarray(offset, offset + 8)]).toEqual([...tag]);
  });

  test('line ends, gaiji and duplicate codes keep their bytes', () => {
    const odd = Buffer.from([0xed, 0x40, 0xf0, 0x40, 0x87, 0x90]);
    const [head, tail] = (fixed('*  顧客の氏名を表示する') + program('01 A PIC X(6).', "    DISPLAY A '@' A."))
      .replaceAll('\n', '\r\n')
      .split('@');
    const bytes = (name: string) =>
      Buffer.concat(
        [head, odd, tail].map((part) =>
          typeof part === 'string' ? iconv.encode(part.replace(/\bA\b/g, name), 'cp932') : part,
        ),
      );
    expect(Buffer.from(rename({ 'MAIN.cbl': bytes('A') }, { A: '表示名' }).files[0].after!)).toEqual(bytes('表示名'));
  });

  test('any names fit within column 72 with their shift codes', () => {
    const name = fc.integer({ min: 1, max: 13 });
    const property = fc.property(name, name, fc.integer({ min: 4, max: 30 }), (first, second, indent) => {
      const text = card(
        program(
          '01 T.\n   05 A PIC 9 OCCURS 9.\n01 B PIC 9.',
          `${' '.repeat(indent)}MOVE A(B) TO B A (B) *> set B\n    ADD B B B B B B B B B B B B B B B B B B B TO A(B).`,
        ),
      );
      const lines = rename(text, { A: `${'甲'.repeat(first)}子`, B: `${'乙'.repeat(second)}丑` })
        .text()
        .trimEnd()
        .split('\n');
      for (const line of lines) {
        expect(displayWidth(line)).toBe(80);
        expect(displayWidth(line.slice(0, -8).trimEnd(), 'ibm939')).toBeLessThanOrEqual(72);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 25 });
  });
});

test('tests and the glossary follow in the same patch', () => {
  const suite =
    'version: 1\nprogram: MAIN\ntests:\n  - name: adds\n    perform: KASAN\n    given:\n      fields: { KIN: 1 }\n    expect:\n      fields: { KIN: 2 }\n';
  const companions = new Map([
    ['tests/MAIN.test.yaml', Buffer.from(suite)],
    ['glossary.csv', Buffer.from('name,japanese\r\nKIN,金\r\n')],
  ]);
  const result = rename(
    program('01 KIN PIC 9.', 'KASAN.\n    ADD 1 TO KIN.'),
    { KIN: '金額', KASAN: '加算' },
    {},
    { companions },
  );
  expect(result.text('tests/MAIN.test.yaml')).toBe(suite.replaceAll('KIN', '金額').replace('KASAN', '加算'));
  expect(result.text('glossary.csv')).toBe('name,japanese\nKIN,金額\nKASAN,加算\n');
});

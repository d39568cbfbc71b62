// Writes the lines of a generated copybook, program or job. Each COBOL line starts at the indicator column.
import type { Choices } from './random.ts';

export interface Field {
  readonly name: string;
  readonly numeric: boolean;
}

export interface Copybook {
  readonly name: string;
  readonly lines: readonly string[];
  readonly fields: readonly Field[];
  /** Its names start with `:P:`, for REPLACING. */
  readonly tagged: boolean;
}

const WORDS = ['KOKYAKU', 'SHOHIN', 'JUCHU', 'URIAGE', 'ZAIKO', 'SEIKYU', 'NYUKIN', 'KOZA', 'SHITEN', 'KEIYAKU'];
const NUMERIC_ENDINGS = ['GAKU', 'SU', 'TANKA', 'YMD', 'RITSU', 'CNT'];
const TEXT_ENDINGS = ['CD', 'KBN', 'MEI', 'FLG', 'BANGO'];
const NUMERIC_PICTURES = ['9(4)', '9(8)', 'S9(7) COMP-3', 'S9(9)V99 COMP-3', 'S9(4) COMP', 'S9(5)V9(2)'];
const REMARKS = ['顧客マスタの読込み', '消費税を計算する', '締め日の判定', '明細行の編集', '在庫の引当て', 'ｴﾗｰ ｼｮﾘ'];

export function numbered(prefix: string, number: number): string {
  return prefix + String(number).padStart(8 - prefix.length, '0');
}

function declareFields(choices: Choices, prefix: string, count: number, lines: string[]): Field[] {
  return Array.from({ length: count }, (_, position) => {
    const numeric = position < 2 ? position === 0 : choices.chance(0.5);
    const name = `${prefix}-${choices.pick(WORDS)}-${choices.pick(numeric ? NUMERIC_ENDINGS : TEXT_ENDINGS)}${position}`;
    if (position % 8 === 0) lines.push(`     03  ${prefix}-GRP${position}.`);
    if (choices.chance(0.2)) lines.push(`*        ${choices.pick(REMARKS)}`);
    const picture = numeric ? choices.pick(NUMERIC_PICTURES) : `X(${choices.between(1, 30)})`;
    lines.push(`       05  ${name.padEnd(29)} PIC ${picture}.`);
    if (!numeric && choices.chance(0.15)) lines.push(`           88  ${prefix}-JOKEN${position} VALUE '1' '2'.`);
    return { name, numeric };
  });
}

export function copybook(choices: Choices, number: number): Copybook {
  const tagged = choices.chance(0.2);
  const lines = [`*    ${choices.pick(REMARKS)}`];
  const fields = declareFields(choices, tagged ? ':P:' : `C${number}`, choices.between(4, 80), lines);
  return { name: numbered('CP', number), lines, fields, tagged };
}

interface Scope {
  readonly choices: Choices;
  readonly numbers: readonly string[];
  readonly texts: readonly string[];
  readonly programs: number;
  /** A paragraph after the current one, so that PERFORM never recurses. */
  later(): string;
}

function simpleStatement({ choices, numbers, texts, programs, later }: Scope): string[] {
  const number = (): string => choices.pick(numbers);
  const text = (): string => choices.pick(texts);
  const roll = choices.between(0, 99);
  if (roll < 30) return [`MOVE ${text()}`, `  TO ${text()}`];
  if (roll < 45) return [`MOVE ${choices.pick(['ZERO', '1', '99'])} TO ${number()}`];
  if (roll < 55) return [`MOVE ${choices.pick(['SPACE', "'1'", "'A'"])} TO ${text()}`];
  if (roll < 66) return [`ADD ${number()}`, ` TO ${number()}`];
  if (roll < 76) return [`COMPUTE ${number()} ROUNDED`, `  = (${number()} + 1)`, `  * ${number()} / 100`];
  if (roll < 87) return [`PERFORM ${later()}`];
  if (roll < 90) return [`STRING ${text()} '-'`, '  DELIMITED BY SIZE', `  INTO ${text()}`];
  if (roll < 93) return [`MOVE ${number()}`, '  TO WK-HYO-GAKU (WK-IX)'];
  if (roll < 96) return [`DISPLAY 'CHECK ' ${text()}`];
  if (roll < 98) return ['WRITE OUT-REC FROM WK-AREA'];
  return [`CALL '${numbered('PG', choices.popular(programs))}' USING WK-AREA`];
}

function block(scope: Scope, depth: number): string[] {
  const statements = Array.from({ length: scope.choices.between(1, 3) }, () => statement(scope, depth + 1));
  return statements.flat().map((line) => `  ${line}`);
}

function statement(scope: Scope, depth: number): string[] {
  const { choices, numbers, texts } = scope;
  const roll = depth < 3 ? choices.between(0, 99) : 99;
  if (roll < 16) {
    const test = [`IF ${choices.pick(numbers)} > ${choices.between(0, 99)}`];
    if (choices.chance(0.3)) test.push(`  AND ${choices.pick(texts)} NOT = SPACE`);
    return [
      ...test,
      ...block(scope, depth),
      ...(choices.chance(0.5) ? ['ELSE', ...block(scope, depth)] : []),
      'END-IF',
    ];
  }
  if (roll < 19) {
    const branches = ["'1'", "'2'", 'OTHER'].flatMap((value) => [`WHEN ${value}`, ...block(scope, depth)]);
    return [`EVALUATE ${choices.pick(texts)}`, ...branches, 'END-EVALUATE'];
  }
  if (roll < 22)
    return ['PERFORM VARYING WK-IX FROM 1 BY 1', '  UNTIL WK-IX > 50', ...block(scope, depth), 'END-PERFORM'];
  return simpleStatement(scope);
}

function programHead(name: string): string[] {
  return [
    ' IDENTIFICATION DIVISION.',
    ` PROGRAM-ID. ${name}.`,
    ' ENVIRONMENT DIVISION.',
    ' INPUT-OUTPUT SECTION.',
    ' FILE-CONTROL.',
    '     SELECT IN-FILE ASSIGN TO INFILE FILE STATUS WK-STS.',
    '     SELECT OUT-FILE ASSIGN TO OUTFILE FILE STATUS WK-STS.',
    ' DATA DIVISION.',
    ' FILE SECTION.',
    ' FD  IN-FILE.',
    ' 01  IN-REC PIC X(200).',
    ' FD  OUT-FILE.',
    ' 01  OUT-REC PIC X(200).',
    ' WORKING-STORAGE SECTION.',
    ' 01  WK-STS PIC XX.',
    ' 01  WK-IX PIC S9(4) COMP.',
    ' 01  WK-CALLEE PIC X(8).',
    ' 01  WK-HYO.',
    '     03  WK-HYO-GAKU PIC S9(9) COMP-3 OCCURS 50.',
    ' 01  WK-AREA.',
  ];
}

function copyInto(lines: string[], book: Copybook, position: number): Field[] {
  const prefix = `R${position}`;
  lines.push(
    ` 01  ${prefix}-REC.`,
    `     COPY ${book.name}${book.tagged ? ` REPLACING ==:P:== BY ==${prefix}==` : ''}.`,
  );
  return book.fields.map((field) => ({ ...field, name: field.name.replace(':P:', prefix) }));
}

function mainParagraph(choices: Choices, programs: number): string[] {
  const dynamicCall = [`     MOVE '${numbered('PG', choices.popular(programs))}' TO WK-CALLEE`, '     CALL WK-CALLEE'];
  return [
    ' PROCEDURE DIVISION.',
    ' 0000-MAIN.',
    '     OPEN INPUT IN-FILE OUTPUT OUT-FILE',
    ...(choices.chance(0.1) ? dynamicCall : []),
    "     PERFORM UNTIL WK-STS NOT = '00'",
    '       READ IN-FILE INTO WK-AREA',
    '         NOT AT END PERFORM SHORI-1',
    '       END-READ',
    '     END-PERFORM',
    '     CLOSE IN-FILE OUT-FILE',
    '     GOBACK.',
  ];
}

export function program(
  choices: Choices,
  name: string,
  length: number,
  copybooks: readonly Copybook[],
  programs: number,
): string[] {
  const lines = programHead(name);
  const own = declareFields(choices, 'WK', Math.ceil(length / 8), lines);
  const copied = new Set(
    Array.from({ length: choices.between(2, 14) }, () => copybooks[choices.popular(copybooks.length)]),
  );
  const fields = [...own, ...[...copied].flatMap((book, position) => copyInto(lines, book, position))];
  lines.push(...mainParagraph(choices, programs));
  let [current, highest] = [0, 1];
  const scope: Scope = {
    choices,
    programs,
    numbers: fields.filter(({ numeric }) => numeric).map((field) => field.name),
    texts: fields.filter(({ numeric }) => !numeric).map((field) => field.name),
    later() {
      const target = current + choices.between(1, 4);
      highest = Math.max(highest, target);
      return `SHORI-${target}`;
    },
  };
  while (lines.length < length) {
    lines.push(`*${'-'.repeat(60)}`, `*    ${choices.pick(REMARKS)}`, `*${'-'.repeat(60)}`, ` SHORI-${++current}.`);
    for (let count = choices.between(2, 10); count > 0; count--) {
      if (choices.chance(0.1)) lines.push(...simpleStatement(scope).map((line) => `*    ${line}`));
      lines.push(...statement(scope, 0).map((line) => `     ${line}`));
    }
    lines.push('     .');
  }
  while (current < highest) lines.push(` SHORI-${++current}.`, '     EXIT.');
  return lines;
}

export function job(choices: Choices, name: string, programs: number, datasets: number): string[] {
  const dataset = (): string => `PROD.${choices.pick(WORDS)}.${numbered('D', choices.popular(datasets))}`;
  const lines = [`//${name} JOB (ACCT),'BATCH',CLASS=A,MSGCLASS=X`, `//* ${choices.pick(REMARKS)}`];
  for (let step = 1, steps = choices.between(1, 5); step <= steps; step++) {
    lines.push(
      `//STEP${step}    EXEC PGM=${numbered('PG', choices.between(0, programs - 1))}${step > 1 ? ',COND=(4,LT)' : ''}`,
      '//STEPLIB  DD DSN=PROD.LOADLIB,DISP=SHR',
      `//INFILE   DD DSN=${dataset()},DISP=SHR`,
      `//OUTFILE  DD DSN=${dataset()},`,
      '//            DISP=(NEW,CATLG,DELETE),DCB=(RECFM=FB,LRECL=200)',
      '//SYSOUT   DD SYSOUT=*',
    );
  }
  return lines;
}

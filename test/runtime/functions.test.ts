import { expect, test } from 'vitest';
import { run, shows } from './support.ts';

const ports = { clock: () => ({ time: Date.UTC(2024, 1, 28, 16, 5, 6, 780), offsetMinutes: 540 }) };

test.each([
  ['MOD (-7 3)', '2'],
  ['REM (-7.5 2)', '-1.5'],
  ['INTEGER (-1.5)', '-2'],
  ['SUM (E (ALL))', '6'],
  ['MEDIAN (1 9 3 4)', '3.5'],
  ['SQRT (1.44)', '1.2'],
  ['ORD-MAX (E (ALL))', '2'],
  ['MAX ("A" "C" "B")', 'C'],
  ['FACTORIAL (20)', '2432902008176640000'],
  ['NUMVAL (" 12345678901234567.8 CR")', '-12345678901234567.8'],
  ['NUMVAL-C ("- $1,234.50")', '-1234.5'],
  ['NUMVAL-F ("1.5E+3")', '1500'],
  ['TEST-NUMVAL ("0 1")', '3'],
  ['TEST-NUMVAL (" +.")', '4'],
  ['TEST-NUMVAL ("   ")', '4'],
  ['TEST-NUMVAL-C ("$1,000.00DB ")', '0'],
  ['TEST-NUMVAL-C ("12A")', '3'],
  ['TRIM ("  A B  " LEADING)', 'A B  '],
  ['LENGTH (FUNCTION TRIM ("   "))', '0'],
  ['REVERSE ("ABC") (1:2)', 'CB'],
  ['HEX-OF ("AZ")', '415A'],
  ['INTEGER-OF-DATE (16010101)', '1'],
  ['DATE-OF-INTEGER (FUNCTION INTEGER-OF-DATE (20240228) + 2)', '20240301'],
  ['DAY-OF-INTEGER (FUNCTION INTEGER-OF-DATE (20241231))', '2024366'],
  ['TEST-DATE-YYYYMMDD (19000229)', '3'],
  ['YEAR-TO-YYYY (75)', '1975'],
  ['CURRENT-DATE', '2024022901050678+0900'],
])('FUNCTION %s is %s', (call, expected) => {
  expect(shows('01 T VALUE "132". 05 E PIC 9 OCCURS 3.', `DISPLAY FUNCTION ${call}.`, { ports })).toBe(expected);
});

test('ACCEPT reads the clock port in its own time zone', () => {
  const procedure = ['DATE', 'DATE YYYYMMDD', 'DAY', 'DAY-OF-WEEK', 'TIME']
    .map((from) => `ACCEPT N FROM ${from} DISPLAY N.`)
    .join(' ');
  expect(shows('01 N PIC 9(8).', `${procedure} DISPLAY WHEN-COMPILED.`, { ports })).toBe(
    '00240229|20240229|00024060|00000004|01050678|02/29/2401.05.06',
  );
});

test('INTDATE(LILIAN) moves day 1 to 1582', () => {
  expect(shows('', 'DISPLAY FUNCTION INTEGER-OF-DATE (19880516).', { cbl: 'INTDATE(LILIAN)' })).toBe('148138');
});

function callService(procedure: string, text: string, picture: string) {
  const varying = (name: string, value: string) =>
    `01 ${name}. 05 PIC S9(4) COMP VALUE 30. 05 PIC X(30) VALUE "${value}".`;
  const data = `${varying('T', text)} ${varying('P', picture)} 01 L PIC S9(9) COMP VALUE 148138. 01 SHOWN PIC X(80).
    01 FC. 05 SEVERITY PIC S9(4) COMP. 05 MSG PIC S9(4) COMP. 05 PIC X(8).`;
  return run({ data, procedure }, { ports, charset: 'cp932' });
}

test.each([
  ['6/2/88', 'MM/DD/YY', '148155', '0'],
  ['88154', 'YYDDD', '148155', '0'],
  ['1582-10-15', 'YYYY-MM-DD', '1', '0'],
  ['昭和63.05.16', '<JJJJ>YY.MM.DD', '148138', '0'],
  ['2023-02-29', 'YYYY-MM-DD', '0', '2508'],
  ['1582-10-14', 'YYYY-MM-DD', '0', '2513'],
  ['2023-13-01', 'YYYY-MM-DD', '0', '2517'],
  ['2023-AB-01', 'YYYY-MM-DD', '0', '2520'],
  ['2023-01', 'YYYY-MM-DD', '0', '2507'],
  ['2023', 'YYYY', '0', '2518'],
])('CEEDAYS reads %s as %s', (text, picture, lilian, message) => {
  const { value } = callService('CALL "CEEDAYS" USING T P L FC.', text, picture);
  expect([value('L'), value('MSG')]).toEqual([lilian, message]);
});

test.each([
  ['YYYY/MM/DD HH:MI', '1988/05/16 00:00'],
  ['Wwwwwwwwwz, ZD Mmm YY', 'Monday, 16 May 88'],
  ['<JJJJ>ZYY年ZM月', '昭和63年5月'],
])('CEEDATE writes %s as %s', (picture, expected) => {
  expect(callService('CALL "CEEDATE" USING L P SHOWN FC.', ' ', picture).value('SHOWN')).toBe(expected);
});

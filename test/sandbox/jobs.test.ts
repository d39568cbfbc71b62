// Running jobs: conditions, dispositions, generations, IDCAMS and programs' files.
import { expect, test } from 'vitest';
import { programText } from '../support/cobol.ts';
import { sandboxOf } from '../support/sandbox.ts';

const PROGRAMS = {
  'RC.cbl': programText({
    name: 'RC',
    linkage: '01 P. 05 LEN PIC S9(4) COMP. 05 T PIC X(9).',
    using: 'P',
    procedure: "IF T(1:LEN) = 'X' CALL 'NOWHERE'. MOVE FUNCTION NUMVAL(T(1:LEN)) TO RETURN-CODE. GOBACK.",
  }),
  'LOOKUP.cbl': programText({
    name: 'LOOKUP',
    select:
      'SELECT F ASSIGN MASTER ORGANIZATION INDEXED ACCESS RANDOM RECORD KEY K ALTERNATE KEY A DUPLICATES FILE STATUS S.',
    files: 'FD F. 01 R. 05 K PIC X(2). 05 A PIC X(3). 05 FILLER PIC X(75).',
    data: '01 S PIC XX.',
    procedure: "OPEN I-O F DISPLAY S IF S > '09' GOBACK. ACCEPT A READ F KEY A DISPLAY K DELETE F CLOSE F GOBACK.",
  }),
};
const rc = (name: string, code: number | 'X', more = '') => `//${name} EXEC PGM=RC,PARM=${code}${more}\n`;
const copy = (text: string, target: string) => `//  EXEC PGM=IEBGENER\n//SYSUT1 DD ${text}\n//SYSUT2 DD ${target}\n`;
const idcams = (cards: string, dds = '') => `//  EXEC PGM=IDCAMS\n${dds}//SYSIN DD *\n${cards}\n`;
const CLUSTER = idcams(
  ` DEFINE CLUSTER (NAME(K) KEYS(2 0) RECSZ(80 80))\n REPRO INFILE(I) ODS(K)
 DEFINE AIX (NAME(K.AIX) RELATE(K) KEYS(3 2))\n DEFINE PATH (NAME(K.PATH) PATHENTRY(K.AIX))\n BLDINDEX IDS(K) ODS(K.AIX)`,
  '//I DD *\n01ZZZ\n02AAA\n03MMM\n',
);

test.each([
  [
    'COND bypasses when its test is true',
    rc('A', 4) + rc('B', 0, ',COND=(0,NE)') + rc('C', 8, ',COND=(4,LT)') + rc('D', 0, ',COND=(4,LT,A)'),
    [4, 'bypassed', 8, 0],
  ],
  [
    'an abend flushes all but EVEN and ONLY',
    rc('A', 0, ',COND=ONLY') + rc('B', 'X') + rc('C', 0) + rc('D', 1, ',COND=EVEN') + rc('E', 2, ',COND=ONLY'),
    ['bypassed', 'S806', 'flushed', 1, 2],
  ],
  [
    'IF is evaluated once',
    `${rc('A', 0)}// IF RC = 0 THEN\n${rc('B', 8)}${rc('C', 0)}// ELSE\n${rc('D', 0)}// ENDIF`,
    [0, 8, 0, 'bypassed'],
  ],
  ['IF can test an abend', `${rc('A', 'X')}// IF A.ABENDCC = S806 THEN\n${rc('B', 0)}// ENDIF`, ['S806', 0]],
])('%s', (_, steps, endings) => {
  expect(sandboxOf(PROGRAMS).job(steps).endings).toEqual(endings);
});

test('an unsupported step fails by name, unless it is skipped', () => {
  const steps = `//A EXEC PGM=IEBCOPY\n${rc('B', 0)}`;
  expect(sandboxOf(PROGRAMS).job(steps)).toMatchObject({
    endings: ['unsupported', 'flushed'],
    messages: 'The sandbox does not support IEBCOPY.',
  });
  expect(sandboxOf(PROGRAMS).job(steps, { skip: ['iebcopy'] }).endings).toEqual(['skipped', 0]);
  expect(sandboxOf(PROGRAMS).job(steps, { skipUnsupported: true }).endings).toEqual(['skipped', 0]);
  expect(sandboxOf().job(idcams(' EXPORT X')).messages).toContain('IDCAMS EXPORT');
});

test('DISP keeps, extends, passes and deletes', () => {
  const sandbox = sandboxOf(PROGRAMS);
  const { endings } = sandbox.job(
    copy('*\nONE', 'DSN=&&T,DISP=(,PASS)') +
      copy('DSN=&&T,DISP=(OLD,DELETE)\n// DD *\nTWO', 'DSN=KEPT,DISP=(NEW,CATLG)') +
      copy('*\nTHREE', 'DSN=KEPT,DISP=MOD') +
      copy('*\nX', 'DSN=UNKEPT') +
      copy('*\nX', 'DSN=PASSED,DISP=(,PASS)') +
      `${rc('Z', 'X')}//D DD DSN=BROKEN,DISP=(NEW,CATLG,DELETE)`,
  );
  expect(endings).toEqual([0, 0, 0, 0, 0, 'S806']);
  expect(sandbox.catalog.list().map(({ name }) => name)).toEqual(['KEPT']);
  expect(sandbox.saved('KEPT')).toEqual(['ONE', 'TWO', 'THREE']);
  expect(sandbox.job(copy('*\nX', 'DSN=KEPT,DISP=(NEW,CATLG)')).endings).toEqual(['failed']);
  expect(sandbox.saved('KEPT')).toHaveLength(3);
});

test('relative generations hold still within a job, and old ones roll off', () => {
  const sandbox = sandboxOf();
  const next = (text: string) => copy(`*\n${text}`, 'DSN=G(+1),DISP=(,CATLG)');
  expect(sandbox.job(next('X')).messages).toContain('G is not defined');
  sandbox.job(idcams(' DEFINE GDG (NAME(G) LIMIT(2))'));
  sandbox.job(next('A'));
  sandbox.job(next('B'));
  const show = (dsn: string) => copy(`DSN=${dsn},DISP=SHR`, 'SYSOUT=*');
  expect(sandbox.job(next('C') + show('G(0)') + show('G(-1)') + show('G(+1)')).spool('SYSUT2')).toEqual([
    'B',
    'A',
    'C',
  ]);
  expect(sandbox.job(show('G')).spool('SYSUT2')).toEqual(['C', 'B']);
});

test("the user's files show through until they are replaced or deleted", () => {
  const sandbox = sandboxOf(
    {},
    { charset: 'ibm037', data: { TEXT: 'ab\r\nc\r\n', RAW: Uint8Array.of(0xc1, 0x40, 0xc2, 0x40) } },
  );
  const show = (dsn: string) => sandbox.job(copy(`DSN=${dsn},DISP=SHR`, 'SYSOUT=*'));
  expect(show('TEXT').spool('SYSUT2')).toEqual(['ab', 'c']);
  expect(show('RAW,LRECL=3').messages).toContain('not a whole number of 3-byte records');
  expect(show('RAW,LRECL=2').spool('SYSUT2')).toEqual(['A', 'B']);
  sandbox.job(idcams(' DELETE TEXT'));
  expect(show('TEXT').messages).toContain('TEXT is not in the catalog');
});

test.each([
  [' DELETE NONE', 8],
  [' DELETE NONE\n IF LASTCC = 8 THEN SET MAXCC = 0', 0],
  [' IF MAXCC > 0 THEN SET MAXCC = 1\n ELSE DO\n SET LASTCC = 4\n END', 4],
  [' DEFINE GDG (NAME(G) LIMIT(1))\n DEFINE GDG (NAME(G) LIMIT(1))', 12],
  [' SET MAXCC = 16\n SET MAXCC = 0', 16],
])('IDCAMS %j ends with %i', (cards, code) => {
  expect(sandboxOf().job(idcams(cards)).endings).toEqual([code]);
});

test('a cluster is read through its path, updated by a program, and deleted with its indexes', () => {
  const sandbox = sandboxOf(PROGRAMS);
  const lookUp = (dsn: string) => `//L EXEC PGM=LOOKUP\n//MASTER DD DSN=${dsn},DISP=SHR\n//SYSIN DD *\nMMM\n`;
  expect(sandbox.job(CLUSTER + lookUp('K')).spool('SYSOUT')).toEqual(['00', '03']);
  expect(sandbox.saved('K.PATH')).toEqual(['02AAA', '01ZZZ']);
  expect(sandbox.job(idcams(' REPRO INFILE(I) ODS(K)', '//I DD *\n01NEW\n')).endings).toEqual([8]);
  expect(sandbox.job(lookUp('K.PATH')).messages).toContain('KEYS(3 2)');
  sandbox.job(idcams(' DELETE K'));
  expect(sandbox.catalog.list()).toEqual([]);
  expect(sandbox.job(lookUp('K'))).toMatchObject({
    endings: ['failed'],
    messages: expect.stringContaining('K is not in'),
  });
  expect(sandbox.job('//L EXEC PGM=LOOKUP').spool('SYSOUT')).toEqual(['35']);
});

function sort(cards: string, records: string[], charset: 'latin1' | 'ibm037' = 'latin1', dds = '') {
  return sandboxOf({}, { charset }).job(
    `//S EXEC PGM=SORT\n//SORTIN DD *\n${records.join('\n')}\n//SORTOUT DD SYSOUT=*\n${dds}//SYSIN DD *\n${cards}`,
  );
}

test.each([
  [' SORT FIELDS=(1,1,CH,D,\n  2,2,ZD,A)', ['A10', 'B02', 'A09'], ['B02', 'A09', 'A10']],
  [' SORT FIELDS=(1,1,A),FORMAT=CH', ['B1', 'A2', 'B0', 'A1'], ['A2', 'A1', 'B1', 'B0']],
  [' SORT FIELDS=(1,1,CH,A)\n SUM FIELDS=(2,2,ZD)', ['A40', 'B01', 'A50', 'A20'], ['A90', 'A20', 'B01']],
  [' SORT FIELDS=(1,1,CH,A)\n SUM FIELDS=NONE', ['A2', 'A1'], ['A2']],
  [
    " OPTION COPY\n INCLUDE COND=(1,1,CH,EQ,C'A',OR,\n 1,1,CH,EQ,C'B',AND,2,1,ZD,GT,5)",
    ['A1', 'B1', 'B7', 'C9'],
    ['A1', 'B7'],
  ],
  [" SORT FIELDS=COPY,SKIPREC=1\n OMIT COND=(1,1,SS,EQ,C'B,C')", ['A', 'B', 'D'], ['D']],
  [
    " INREC BUILD=(2,1,1,1)\n SORT FIELDS=(1,1,CH,A)\n OUTREC FIELDS=(2C'-',5:1,2,X,SEQNUM,2,ZD)",
    ['A2', 'B1'],
    ['--  1B 01', '--  2A 02'],
  ],
  [" OPTION COPY\n OUTREC OVERLAY=(2:C'x',6:1,2)", ['ABC'], ['AxC  Ax']],
  [
    ' OPTION COPY\n OUTREC BUILD=(1,6,ZD,EDIT=(I,IIT.TT),X,1,6,ZD,M11)',
    ['123456', '000005'],
    ['1,234.56 123456', '    0.05 000005'],
  ],
])('SORT %j', (cards, records, expected) => {
  expect(sort(cards, records).spool('SORTOUT')).toEqual(expected);
});

test('SORT follows the character set, and reads signs and packed fields', () => {
  expect(sort(' SORT FIELDS=(1,1,CH,A)', ['1', 'A', 'a'], 'ibm037').spool('SORTOUT')).toEqual(['a', 'A', '1']);
  const cards =
    ' INREC BUILD=(1,2,ZD,TO=PD,LENGTH=2)\n SORT FIELDS=(1,2,PD,A)\n OUTREC BUILD=(1,2,PD,EDIT=(SIT),SIGNS=(+,-))';
  expect(sort(cards, ['0A', '1J', '0K'], 'ibm037').spool('SORTOUT')).toEqual(['-11', ' -2', ' +1']);
});

test('SORT takes SYMNAMES and OUTFIL, and names what it lacks', () => {
  const dds = "//REST DD SYSOUT=*\n//SYMNAMES DD *\nKIND,1,1,CH\nAMOUNT,*,2,ZD remark\nWANTED,C'A'\n";
  const run = sort(
    ' SORT FIELDS=(AMOUNT,D)\n OUTFIL INCLUDE=(KIND,EQ,WANTED),BUILD=(AMOUNT)\n OUTFIL FNAMES=REST,SAVE',
    ['A01', 'B02', 'A03'],
    'latin1',
    dds,
  );
  expect([run.spool('SORTOUT'), run.spool('REST')]).toEqual([['03', '01'], ['B02']]);
  expect(sort(' OPTION COPY\n INREC IFTHEN=(WHEN=INIT,PARSE=(%1=(FIXLEN=1)))', ['A'])).toMatchObject({
    endings: ['unsupported'],
    messages: expect.stringContaining('IFTHEN PARSE'),
  });
  expect(sort(' SORT FIELDS=(80,2,CH,A)', ['A']).endings).toEqual(['failed']);
});

test.each([
  ['UTF-16', Buffer.from('\ufeff円1\r\n円2\r\n', 'utf16le')],
  ['bare carriage returns', '円1\r円2\r'],
  ['trailing blank lines', '円1\n円2\n\n  \n'],
])('a text file with %s gives the same records', (_, text) => {
  const steps = copy('DSN=T,DISP=SHR,LRECL=9', 'SYSOUT=*');
  expect(
    sandboxOf({}, { charset: 'cp932', data: { T: text } })
      .job(steps)
      .spool('SYSUT2'),
  ).toEqual(['円1', '円2']);
  expect(sandboxOf({}, { charset: 'ibm037', data: { T: text } }).job(steps).messages).toContain(
    'Line 1 of T has a character',
  );
});

test('a stray subscript reaches the neighbouring bytes, with one warning', () => {
  const data = "01 R. 05 A PIC X VALUE 'a'. 05 T PIC X OCCURS 2. 01 I PIC 9 VALUE 0.";
  const sandbox = sandboxOf({
    'MAIN.cbl': programText({ data, procedure: 'PERFORM 2 TIMES DISPLAY T(I) END-PERFORM.' }),
  });
  const run = sandbox.job('//S EXEC PGM=MAIN');
  expect([run.endings, run.spool('SYSOUT')]).toEqual([[0], ['a', 'a']]);
  expect(run.messages).toMatch(/^[^\n]*subscript 0[^\n]*SSRANGE\.$/);
});

test("DISP=DELETE on a group's own name deletes its generations, and keeps the group", () => {
  const sandbox = sandboxOf();
  const next = copy('*\nA', 'DSN=G(+1),DISP=(,CATLG)');
  sandbox.job(idcams(' DEFINE GDG (NAME(G) LIMIT(2))') + next);
  sandbox.job('//D EXEC PGM=IEFBR14\n//ALL DD DSN=G,DISP=(MOD,DELETE)');
  expect(sandbox.catalog.list().map(({ name }) => name)).toEqual(['G']);
  expect(sandbox.job(next).endings).toEqual([0]);
});

test.each([
  ['ibm037', Buffer.from('20240101'), 'ASCII'],
  ['cp932', Buffer.from('F2F0F2F4F0F1F0F1', 'hex'), 'EBCDIC'],
] as const)('a %s catalog refuses records of the other family', (charset, bytes, family) => {
  const run = sandboxOf({}, { charset, data: { D: bytes } }).job(copy('DSN=D,DISP=SHR,LRECL=8', 'SYSOUT=*'));
  expect(run.messages).toContain(`D holds ${family} records`);
});

test('a utility cannot leave a cluster out of order or with a repeated key', () => {
  const sandbox = sandboxOf();
  sandbox.job(CLUSTER + copy('*\n09B\n08A', 'DSN=K,DISP=OLD'));
  expect(sandbox.saved('K')).toEqual(['08A', '09B']);
  expect(sandbox.job(copy('*\n07A\n07B', 'DSN=K,DISP=OLD')).endings).toEqual(['failed']);
  expect(sandbox.job(copy('*\n07A', 'DSN=K.PATH,DISP=OLD')).endings).toEqual(['unsupported']);
  expect(sandbox.saved('K')).toEqual(['08A', '09B']);
});

const overlay = (when: string, items: string, more = '') => `IFTHEN=(WHEN=${when},OVERLAY=(${items})${more})`;
const [IS_A, IS_1] = ["(1,1,CH,EQ,C'A')", "(2,1,CH,EQ,C'1')"];

test.each([
  [
    [overlay(IS_A, "3:C'a'"), overlay(IS_1, "4:C'1'"), overlay('NONE', "3:C'-'")],
    ['A1a', 'B1 1', 'B2-', 'A2a'],
  ],
  [
    [overlay(IS_A, "3:C'a'", ',HIT=NEXT'), overlay(IS_1, "4:C'1'", ',HIT=NEXT'), overlay('ANY', "5:C'!'")],
    ['A1a1!', 'B1 1!', 'B2', 'A2a !'],
  ],
  [
    ['IFTHEN=(WHEN=INIT,BUILD=(2,1,1,1))', overlay("(1,1,CH,EQ,C'2')", '4:SEQNUM,1,ZD')],
    ['1A', '1B', '2B 1', '2A 2'],
  ],
  [[`IFTHEN=(WHEN=GROUP,BEGIN=${IS_A},\n PUSH=(3:2,1,ID=1,SEQ=2))`], ['A11101', 'B11102', 'B21103', 'A22201']],
  [['IFTHEN=(WHEN=GROUP,KEYBEGIN=(1,1),PUSH=(4:ID=1))'], ['A1 1', 'B1 2', 'B2 2', 'A2 3']],
  [['IFTHEN=(WHEN=GROUP,RECORDS=3,PUSH=(4:SEQ=1))'], ['A1 1', 'B1 2', 'B2 3', 'A2 1']],
  [[`IFTHEN=(WHEN=GROUP,BEGIN=${IS_A},\n END=(1,1,CH,EQ,C'B'),PUSH=(4:ID=1))`], ['A1 1', 'B1 1', 'B2', 'A2 2']],
  [
    [overlay('INIT', '81:1,1'), overlay("(81,1,CH,EQ,C'B')", "1:C'b'"), 'IFOUTLEN=1'],
    ['A', 'b', 'b', 'A'],
  ],
])('SORT %j', (clauses, expected) => {
  const run = sort(` OPTION COPY\n OUTREC ${clauses.join(',\n ')}`, ['A1', 'B1', 'B2', 'A2']);
  expect([run.messages, run.spool('SORTOUT')]).toEqual(['', expected]);
});

test('IFTHEN gives fixed records the length of its longest clause, whether or not that applies', () => {
  const sandbox = sandboxOf();
  sandbox.job(`//S EXEC PGM=SORT\n//SORTIN DD *\nB\n//SORTOUT DD DSN=O,DISP=(,CATLG)\n//SYSIN DD *
 OPTION COPY\n INREC ${overlay(IS_A, "90:C'a'")}`);
  expect(sandbox.catalog.find('O')?.recordLength).toBe(90);
});

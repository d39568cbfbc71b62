// Reading JCL. Expected values follow the z/OS MVS JCL Reference.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { datasetAliasesOf } from '../../core/mainframe/jcl/idcams.ts';
import type { JobStep } from '../../core/mainframe/jcl/model.ts';
import { readJcl } from '../../core/mainframe/jcl/read.ts';
import { datasetFlowsOf } from '../../core/mainframe/jcl/utilities.ts';
import { sourceOf } from '../support/cobol.ts';

function read(text: string, members: Record<string, string> = {}) {
  const sources = new Map(Object.entries(members).map(([name, body]) => [name, sourceOf(body, name)]));
  const { jobs, diagnostics } = readJcl(sourceOf(`//J JOB\n${text}`, 'J.jcl'), (_, name) => sources.get(name));
  return { ...jobs[0], problems: diagnostics.map(({ code, line }) => `${code}@${line}`) };
}

const dds = ({ dds }: JobStep) =>
  dds.map(
    ({ name, parts }) => `${name}=${parts.map((part) => (part.kind === 'dataset' ? part.dsn : part.kind)).join('+')}`,
  );

const PROC = `//P PROC HLQ=TEST,OUT=&HLQ..OUT
//A EXEC PGM=ONE,PARM='&HLQ'
//IN DD DSN=&HLQ..IN1,DISP=SHR
//   DD DSN=&HLQ..IN2,DISP=SHR
//OUT DD DSN=&OUT,DISP=(,PASS),DCB=(RECFM=FB,LRECL=80)
//B EXEC PGM=TWO,PARM=X,COND=(4,LT,A)
//IN DD DSN=*.A.OUT,DISP=OLD
//LOG DD DUMMY`;

test('operands continue after a comma, past comments and sequence numbers', () => {
  const { steps, problems } = read(
    `${'//S EXEC PGM=P'.padEnd(72)}00000100\n//D DD DSN=A.B(+1),   remark, with a comma\n//* note\n//  DISP=(NEW,CATLG,DELETE),LRECL=90`,
  );
  expect(problems).toEqual([]);
  expect(steps[0].dds[0].parts[0]).toMatchObject({
    dsn: 'A.B',
    generation: 1,
    normal: 'CATLG',
    abnormal: 'DELETE',
    dcb: { lrecl: 90 },
  });
});

test('a quoted PARM runs to column 71 and resumes in column 16', () => {
  const first = "//S EXEC PGM=P,PARM='IT''S ".padEnd(71, 'A');
  expect(read(`${first}\n//${' '.repeat(13)}B C'`).steps[0].parm).toBe(`IT'S ${'A'.repeat(44)}B C`);
});

test('a procedure takes symbols, overrides and added DDs', () => {
  const { steps, problems } = read(
    '// SET E=PROD\n//S EXEC P,HLQ=&E,PARM.B=Y\n//A.IN DD\n//  DD DSN=OTHER\n//  DD DSN=THIRD,DISP=SHR\n//A.OUT DD DCB=LRECL=90\n//B.LOG DD SYSOUT=*\n//MORE DD *\nCARD',
    { P: PROC },
  );
  expect(problems).toEqual([]);
  expect(steps.map(({ name, parm }) => `${name} ${parm}`)).toEqual(['S.A PROD', 'S.B Y']);
  expect(steps.map(dds)).toEqual([
    ['IN=PROD.IN1+OTHER+THIRD', 'OUT=PROD.OUT'],
    ['IN=PROD.OUT', 'LOG=sysout', 'MORE=inline'],
  ]);
  expect(steps[0].dds[1].parts[0].dcb).toMatchObject({ recfm: 'FB', lrecl: 90 });
  expect(steps[1].cond.tests).toEqual([{ code: 4, operator: 'LT', step: 'S.A' }]);
});

test('an unqualified PARM goes to the first step and cancels the rest', () => {
  expect(read('//S EXEC P,PARM=Z', { P: PROC }).steps.map(({ parm }) => parm)).toEqual(['Z', undefined]);
});

test('in-stream procedures, INCLUDE and DLM', () => {
  const { steps, uses } = read(
    '//Q PROC\n//X EXEC PGM=P\n// PEND\n//S EXEC Q\n// INCLUDE MEMBER=I\n//D DD DATA,DLM=$$\n//NOT JCL\n/*\n$$',
    {
      I: '//FROMINC DD DUMMY',
    },
  );
  expect(dds(steps[0])).toEqual(['FROMINC=dummy', 'D=inline']);
  expect(steps[0].dds[1].parts[0]).toMatchObject({ lines: ['//NOT JCL', '/*'], firstLine: 8 });
  expect(uses.map(({ name }) => name)).toEqual(['I']);
});

test('IF constructs nest, and their expressions continue', () => {
  const { steps } = read(
    '//A EXEC PGM=P\n// IF (A.RC > 4 |\n//   ¬A.RUN) THEN\n//B EXEC PGM=P\n// ELSE\n//C EXEC PGM=P\n// ENDIF\n//D EXEC PGM=P',
  );
  expect(steps.map(({ guards }) => guards.map(({ branch }) => branch).join())).toEqual(['', 'then', 'else', '']);
  expect(steps[1].guards[0].expression).toEqual({
    kind: 'or',
    left: { kind: 'rc', step: 'A', operator: 'GT', code: 4 },
    right: { kind: 'not', operand: { kind: 'run', step: 'A' } },
  });
});

test('programs are found behind TSO and IMS', () => {
  const { steps } = read(
    "//A EXEC PGM=IKJEFT01\n//SYSTSIN DD DSN=L(CARDS),DISP=SHR\n//B EXEC PGM=DFSRRC00,PARM='BMP,IMSPGM,PSB1'",
    { CARDS: " DSN SYSTEM(D)\n RUN PROGRAM(DBPGM) -\n  PLAN(PL) PARMS('a b')\n END\n CALL 'MY.LOAD(OTHER)' 'X'" },
  );
  expect(steps.flatMap(({ runs }) => runs)).toMatchObject([
    { program: 'DBPGM', plan: 'PL', parm: 'a b', location: { file: 'CARDS', line: 2 } },
    { program: 'OTHER', parm: 'X' },
    { program: 'IMSPGM', via: 'ims', psb: 'PSB1' },
  ]);
});

test('utility steps say what they read, write, define and delete', () => {
  const [step] = read(
    '//A EXEC PGM=IDCAMS\n//I DD DSN=IN,DISP=SHR\n//SYSIN DD *\n DEL (X Y) /* old */\n IF LASTCC > 0 THEN DO\n DEF PATH (NAME(P) -\n PENT(AIX))\n END\n REPRO IFILE(I) ODS(OUT)',
  ).steps;
  const flows = datasetFlowsOf(step, () => undefined).map(({ access, dsn }) => `${access} ${dsn}`);
  expect(flows).toEqual(['delete X', 'delete Y', 'define P', 'read IN', 'write OUT']);
  expect(datasetAliasesOf(step, () => undefined)).toEqual([{ name: 'P', base: 'AIX' }]);
});

test.each([
  ['//S EXEC NOPE', 'missing-member@2'],
  ['//S EXEC LOOP', 'limit@1'],
  ['//S EXEC PGM=P,\n//D DD DUMMY', 'jcl-syntax@2'],
  ['//S EXEC PGM=P,COND=(4,XX)', 'jcl-syntax@2'],
  ['//S EXEC PGM=P\n//D DD DSN=*.NONE', 'jcl-reference@3'],
  ['// IF RC = 0 THEN', 'jcl-syntax@2'],
  ['//S EXCE PGM=P', 'jcl-syntax@2'],
])('%j is reported', (text, problem) => {
  expect(read(text, { LOOP: '//X EXEC LOOP' }).problems).toEqual([problem]);
});

test('damaged JCL gives steps with distinct names, and never throws', () => {
  const text = `${PROC}\n// PEND\n//S EXEC P,HLQ='A'\n// IF (RC=0) THEN\n//T EXEC P\n//A.IN DD *\nX\n// ENDIF`;
  const damage = fc.tuple(fc.nat(text.length), fc.nat(30), fc.constantFrom('', "'", '(', ',', '\n', '&', '\n//'));
  fc.assert(
    fc.property(damage, ([at, cut, inserted]) => {
      const names = read(text.slice(0, at) + inserted + text.slice(at + cut)).steps.map(({ name }) => name);
      expect(new Set(names).size).toBe(names.length);
    }),
    { seed: 1, numRuns: 400 },
  );
});

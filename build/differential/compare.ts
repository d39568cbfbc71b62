// Runs one program of random statements under the interpreter and under GnuCOBOL, and compares every byte of data.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compile } from '../../core/cobol/compile.ts';
import type { DataItem } from '../../core/cobol/model/index.ts';
import { createRunUnit, fieldAt, MemoryFiles } from '../../core/runtime/index.ts';
import { Choices } from '../bench/index/random.ts';
import { Case, FAMILIES } from './cases.ts';

export interface Disagreement {
  readonly family: string;
  readonly name: string;
  /** The case's data and statement, and the fields that came out differently. */
  readonly report: string;
}

const RECORD_LENGTH = 400;
/** Arithmetic has the most forms. */
const ROTATION = ['arithmetic', 'arithmetic', ...Object.keys(FAMILIES)] as (keyof typeof FAMILIES)[];

function programOf(cases: readonly Case[]): string {
  return [
    'IDENTIFICATION DIVISION. PROGRAM-ID. RANDOMS.',
    'ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT RESULTS ASSIGN TO "RESULTS".',
    `DATA DIVISION. FILE SECTION. FD RESULTS. 01 RESULT PIC X(${RECORD_LENGTH}).`,
    'WORKING-STORAGE SECTION.',
    ...cases.flatMap(({ name, entries }) => [`01 ${name}.`, ...entries]),
    'PROCEDURE DIVISION. OPEN OUTPUT RESULTS.',
    ...cases.flatMap(({ name, statement }) => [
      `${statement.replace(/ (?=ON |NOT ON |INTO |DELIMITED )/g, '\n')}.`,
      `WRITE RESULT FROM ${name}.`,
    ]),
    'CLOSE RESULTS. STOP RUN.\n',
  ].join('\n');
}

function runGnuCobol(text: string): Uint8Array {
  const folder = mkdtempSync(join(tmpdir(), 'himotoku-differential-'));
  try {
    writeFileSync(join(folder, 'randoms.cbl'), text);
    const { status, stderr } = spawnSync('cobc', ['-x', '-free', '-w', '-O0', 'randoms.cbl'], {
      cwd: folder,
      encoding: 'utf8',
    });
    if (status !== 0)
      throw new Error(`cobc failed: ${stderr}${text.split('\n')[Number(/:(\d+):/.exec(stderr)?.[1]) - 1]}`);
    execFileSync(join(folder, 'randoms'), { cwd: folder });
    return new Uint8Array(readFileSync(join(folder, 'RESULTS')));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** GnuCOBOL keeps the minus sign on a value that truncation has made zero. The two zeros compare as equal. */
function differenceIn(item: DataItem, ours: Uint8Array, theirs: Uint8Array): string[] {
  const [left, right] = [ours, theirs].map((record) => fieldAt(item, record, item.offset, 'latin1'));
  const bothZero = left.numeric && left.number() === 0 && right.number() === 0;
  if (bothZero || Buffer.compare(left.view(), right.view()) === 0) return [];
  const [mine, other] = [left, right].map((field) => `"${field.numeric ? field.value() : field.text()}"`);
  return [`${item.name}: ${mine}, but GnuCOBOL gives ${other}`];
}

export function compareWithGnuCobol(seed: number, count: number): Disagreement[] {
  const choices = new Choices(seed);
  const familyOf = (index: number): keyof typeof FAMILIES => ROTATION[index % ROTATION.length];
  const cases = Array.from({ length: count }, (_, index) => {
    const each = new Case(`T${index}`, choices);
    each.statement = FAMILIES[familyOf(index)](each);
    return each;
  });
  const text = programOf(cases);
  const {
    programs: [program],
    diagnostics,
  } = compile({ path: 'randoms.cbl', text, encoding: 'utf8' }, { dialect: 'gnucobol', format: 'free' });
  const files = new MemoryFiles();
  const { abend } = createRunUnit({ charset: 'latin1' }).run({ program, ports: { files } });
  const failure =
    diagnostics.find(({ severity }) => severity === 'error') ?? (abend && { ...abend, ...abend.location });
  if (failure) throw new Error(`Seed ${seed}: ${failure.message.en}\n${text.split('\n')[(failure.line ?? 1) - 1]}`);
  const [ours, theirs] = [files.records('RESULTS'), runGnuCobol(text)];
  const records = new Map(program.records.map((record) => [record.name, record]));
  return cases.flatMap(({ name, entries, statement }, index) => {
    const record = records.get(name);
    if (!record || record.size > RECORD_LENGTH) throw new Error(`${name} does not fit a result record.`);
    const differences = record.children.flatMap((item) =>
      differenceIn(item, ours[index], theirs.subarray(index * RECORD_LENGTH)),
    );
    return differences.length === 0
      ? []
      : [{ family: familyOf(index), name, report: [...entries, statement, ...differences].join('\n') }];
  });
}

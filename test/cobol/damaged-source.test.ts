import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, compileCopybook } from '../../core/cobol/compile.ts';
import type { Compilation, CopyLibrary, Statement } from '../../core/cobol/model/index.ts';
import { forEachStatement, statementsOf } from '../../core/cobol/walk.ts';
import { decodeSource } from '../../core/text/decode.ts';

function read(folder: string) {
  const root = path.join(import.meta.dirname, '../../fixtures/sample', folder);
  return fs.readdirSync(root).map((name) => decodeSource(name, fs.readFileSync(path.join(root, name))).source);
}

const copybooks = read('COPY');
const programs = read('COBOL');
const library: CopyLibrary = ({ name }) => {
  const source = copybooks.find((each) => path.parse(each.path).name === name);
  return source && { source, provenance: 'file' };
};

/** What every later layer relies on, however broken the source. */
function expectWellFormed({ programs: bound, items, areas }: Compilation) {
  expect(items.every((item, id) => item.id === id && areas[item.area.id] === item.area)).toBe(true);
  for (const program of bound) {
    const walked: Statement[] = [];
    for (const paragraph of program.paragraphs) forEachStatement(statementsOf(paragraph), (each) => walked.push(each));
    expect(walked.map(({ id }) => id)).toEqual(program.statements.map((_, id) => id));
    expect(program.sections.every((section) => section.paragraphs.length > 0)).toBe(true);
    expect(program.entry).toBeLessThan(program.paragraphs.length);
  }
}

const damage = fc.record({
  at: fc.nat(),
  cut: fc.constantFrom(0, 0, 1, 2, 7, 60, 100_000),
  insert: fc.constantFrom(
    ...'. ( ) IF ELSE WHEN END-IF OF 88 66 01 FD PERFORM EXEC NOT : SECTION REDEFINES'.split(' '),
    '',
  ),
});

test('damaged source always gives a well-formed program', () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...programs, ...copybooks),
      fc.array(damage, { minLength: 1, maxLength: 8 }),
      (source, edits) => {
        const words = source.text.split(/(?= )/);
        for (const { at, cut, insert } of edits) words.splice(at % (words.length + 1), cut, ` ${insert}`);
        const damaged = { ...source, text: words.join('') };
        expectWellFormed(compile(damaged, { library }));
        expectWellFormed(compileCopybook(damaged, { library }));
      },
    ),
    { seed: 85, numRuns: 400 },
  );
});

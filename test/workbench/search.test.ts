// Searching by text, by name and by syntax.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mayContain, textSignature } from '../../core/store/text-signature.ts';
import { encodeText } from '../../core/text/codec.ts';
import { programText } from '../support/cobol.ts';
import { openTestFolder } from '../support/workbench.ts';

const FILES = {
  'A.cbl': encodeText(
    programText({
      name: 'A',
      data: '01 顧客番号 PIC X.\n01 OLD-TAX PIC 9.\n01 TAX-RATE PIC 9.\n*> 消費税 ｶﾞｲﾄｳ ＲＡＴＥ',
      procedure: "TAX.\nDISPLAY 'GO TO TAX'\nGO TO TAX.",
    }),
    'cp932',
  ),
  DAILY: '//DAILY JOB\n//* 消費税のガイトウ\n//S EXEC PGM=A\n',
};

test('text is found in any encoding, case or width, and exactly when asked', async () => {
  const session = await openTestFolder(FILES);
  const places = async (query: string, exact = false) =>
    (await session.request('search.text', { query, exact })).matches.map((m) => `${m.file}:${m.line}:${m.column}`);
  expect(await places('税')).toEqual(['A.cbl:9:6', 'DAILY:2:7']);
  expect(await places('rate')).toEqual(['A.cbl:8:8', 'A.cbl:9:14']);
  expect(await places('RATE', true)).toEqual(['A.cbl:8:8']);
  expect(await places('ガイトウ')).toEqual(['A.cbl:9:8', 'DAILY:2:9']);
  expect(await places('ｶﾞｲﾄｳ')).toEqual(['A.cbl:9:8', 'DAILY:2:9']);
  expect(await places("%'.*")).toEqual([]);
  expect(await session.request('search.text', { query: '消費税', limit: 1 })).toMatchObject({ truncated: true });
  expect(await session.request('search.text', { query: '消費税', limit: 2 })).toMatchObject({ truncated: false });
});

test('a signature never rules out a text that the file holds, and does rule out others', () => {
  const text = fc.string({
    unit: fc.constantFrom(...'abcdefAB0123456789- ＡＢａ１ｶﾞガ顧客é𠮷\n'),
    minLength: 1,
    maxLength: 300,
  });
  const property = fc.property(text, fc.nat(), fc.nat(12), (content, start, length) => {
    const from = start % content.length;
    return mayContain(content.slice(from, from + length + 1))(textSignature(content));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(['KOKYAKU', '顧客'].map((query) => mayContain(query)(textSignature('MOVE 1 TO 売上')))).toEqual([
    false,
    false,
  ]);
});

test('names are found whole first, then by their start, then anywhere', async () => {
  const session = await openTestFolder(FILES);
  const names = async (query: string) =>
    (await session.request('search.symbols', { query })).matches.map(
      ({ kind, name, line }) => `${kind} ${name} ${line}`,
    );
  expect(await names('ｔａｘ')).toEqual(['paragraph TAX 11', 'item TAX-RATE 8', 'item OLD-TAX 7']);
  expect(await names('番号')).toEqual(['item 顧客番号 6']);
  expect(await names('8')).toEqual([]);
});

test('a structural query matches code and not literals, and a bad one is refused', async () => {
  const session = await openTestFolder(FILES);
  const { queries } = await session.request('search.readyQueries', {});
  const { matches } = await session.request(
    'search.structure',
    queries.find(({ id }) => id === 'go-to')!,
  );
  expect(matches).toMatchObject([{ file: 'A.cbl', line: 13, text: 'GO TO TAX' }]);
  await expect(session.request('search.structure', { query: '(no_such' })).rejects.toMatchObject({
    code: 'invalid-query',
  });
});

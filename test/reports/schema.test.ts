import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { schemaFile, type SchemaFormat } from '../../core/reports/schema/formats.ts';
import type { SchemaSource } from '../../core/reports/schema/model.ts';
import { copybookSchema, dbdSchema, programSchema } from '../../core/reports/schema/sources.ts';
import { connect } from '../../core/store/sqlite.ts';
import { codebaseOf } from '../support/codebase.ts';
import { fixed, program } from './support.ts';

function copybook(text: string, glossary = new Map<string, string>()) {
  const codebase = codebaseOf({ 'BOOK.cpy': fixed(text) });
  return copybookSchema(codebase, codebase.members[0], glossary);
}

const written = (source: SchemaSource, format: SchemaFormat) => schemaFile(source.name, [source], format)!.content;
const validatorOf = (source: SchemaSource) => new Ajv2020().compile(JSON.parse(written(source, 'json-schema')));

function loaded(source: SchemaSource) {
  const database = connect(':memory:');
  database.exec(`PRAGMA foreign_keys = ON; ${written(source, 'sql')}`);
  const columns = (table: string) =>
    (database.prepare('SELECT * FROM pragma_table_info(?)').all(table) as Record<string, string>[]).map(
      ({ name, type, pk, notnull }) => `${name} ${type}${pk ? ' key' : notnull ? '' : ' null'}`,
    );
  return { database, columns };
}

const ORDER = `01 ORDERS.
 05 NAME-N PIC N(3).
 05 FILLER PIC X(2).
 05 DAY-X PIC X(4).
 05 DAY-9 REDEFINES DAY-X.
  10 MM PIC 99.
  10 DD PIC 99.
 05 COUNT-B PIC S9(4) COMP-5.
 05 ITEMS OCCURS 1 TO 2 DEPENDING ON COUNT-B.
  10 PRICE PIC S9(3)V99 COMP-3.
  10 TAGS PIC X OCCURS 2.
`;

const VALID = {
  'NAME-N': '山田花',
  'DAY-X': '0131',
  'COUNT-B': 32767,
  ITEMS: [{ PRICE: '-999.99', TAGS: ['A', 'B'] }],
};

test('JSON Schema keeps lengths, scale, OCCURS and REDEFINES', () => {
  const accepts = validatorOf(copybook(ORDER));
  const item = (change: object) => ({ ITEMS: [{ ...VALID.ITEMS[0], ...change }] });
  expect(accepts(VALID)).toBe(true);
  expect(accepts({ ...VALID, 'DAY-X': undefined, 'DAY-9': { MM: 1, DD: 31 } })).toBe(true);
  const wrong = [
    { 'NAME-N': '山田花子' },
    { 'DAY-X': undefined },
    { 'DAY-9': { MM: -1, DD: 1 } },
    { 'COUNT-B': 32768 },
    { ITEMS: [] },
    { ITEMS: Array(3).fill(VALID.ITEMS[0]) },
    item({ PRICE: '1.001' }),
    item({ PRICE: '1000' }),
    item({ TAGS: ['A'] }),
  ];
  expect(wrong.filter((change) => accepts({ ...VALID, ...change }))).toEqual([]);
});

test('a number takes the largest value of its PICTURE, and no larger', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 18 }), fc.nat(9), fc.boolean(), (whole, places, signed) => {
      const accepts = validatorOf(
        copybook(`01 N PIC ${signed ? 'S' : ''}9(${whole})${places ? `V9(${places})` : ''} COMP-3.\n`),
      );
      const value = (text: string) => (places === 0 && whole <= 15 ? Number(text) : text);
      const largest = '9'.repeat(whole) + (places ? `.${'9'.repeat(places)}` : '');
      const tried = [largest, `-${largest}`, `9${largest}`, `${largest}9`].map((text) => accepts(value(text)));
      expect(tried).toEqual([true, signed, false, false]);
    }),
    { seed: 10, numRuns: 25 },
  );
});

test('P scales a number', () => {
  const accepts = validatorOf(copybook('01 R.\n05 BIG PIC 9PP.\n05 SMALL PIC VPP9.\n'));
  const values = [
    [900, '0.009'],
    [950, '0.009'],
    [900, '0.01'],
  ];
  expect(values.map(([BIG, SMALL]) => accepts({ BIG, SMALL }))).toEqual([true, false, false]);
});

test('DDL loads, with a child table for each OCCURS', () => {
  const { columns } = loaded(copybook(ORDER));
  expect(['ORDERS', 'ORDERS_ITEMS', 'ORDERS_ITEMS_TAGS'].map(columns)).toEqual([
    [
      'RECORD_ID BIGINT key',
      'NAME_N NCHAR(3)',
      'DAY_X CHAR(4) null',
      'MM DECIMAL(2, 0) null',
      'DD DECIMAL(2, 0) null',
      'COUNT_B DECIMAL(5, 0)',
    ],
    ['RECORD_ID BIGINT key', 'ITEMS_NO INTEGER key', 'PRICE DECIMAL(5, 2)'],
    ['RECORD_ID BIGINT key', 'ITEMS_NO INTEGER key', 'TAGS_NO INTEGER key', 'TAGS CHAR(1)'],
  ]);
});

test('a record of more columns than a database allows is split', () => {
  const { columns } = loaded(
    copybook(`01 R.\n${Array.from({ length: 2100 }, (_, n) => `05 F${n} PIC X.\n`).join('')}`),
  );
  expect(['R', 'R_2', 'R_3'].map((table) => columns(table).length)).toEqual([701, 701, 701]);
});

test('awkward names and text stay text in every format', async () => {
  const text = `05 顧客名 PIC X.\n 88 ODD VALUE '*/ x; DROP TABLE BOOK; --'.\n05 G.\n 10 RECORD-ID PIC X.\n 10 顧客名 PIC X.\n01 1ST-顧客 PIC X.\n`;
  const source = copybook(text, new Map([['G', '*/ }\nDROP TABLE BOOK;']]));
  expect(loaded(source).columns('BOOK')).toEqual([
    'RECORD_ID BIGINT key',
    '顧客名 CHAR(1)',
    'RECORD_ID_2 CHAR(1)',
    '顧客名_2 CHAR(1)',
  ]);
  expect(transformSync(written(source, 'typescript'), { loader: 'ts', minify: true }).code.trim()).toBe('');
  expect(validatorOf(source)({ 顧客名: 'A', G: { 'RECORD-ID': '', 顧客名: '' } })).toBe(true);
  expect(await new Validator().validate(written(source, 'openapi'))).toEqual({ valid: true });
});

test('a COMMAREA of plain bytes takes the layout that it is moved into', async () => {
  const parts = { data: '01 AREA-1.\n05 USER-ID PIC X(8).', linkage: '01 DFHCOMMAREA PIC X(8).' };
  const codebase = codebaseOf({ P: program('P', 'MOVE DFHCOMMAREA TO AREA-1.\nEXEC CICS RETURN END-EXEC.', parts) });
  const source = programSchema(codebase.program('P')!, new Map());
  const validator = new Validator();
  expect(await validator.validate(written(source, 'openapi'))).toEqual({ valid: true });
  const body = {
    content: {
      'application/json': { schema: { properties: { 'AREA-1': { properties: { 'USER-ID': { maxLength: 8 } } } } } },
    },
  };
  expect(validator.resolveRefs()).toMatchObject({ paths: { '/P': { post: { requestBody: body } } } });
  expect(written(source, 'typescript')).toMatch(/export type Area1 = \{[^]*"USER-ID": string;/);
});

test('a record whose layout is not known is refused at its line', () => {
  expect(() => copybook('01 R.\n05 A PIC X.\nCOPY GONE.\n')).toThrow(
    expect.objectContaining({
      code: 'incomplete-record',
      location: expect.objectContaining({ file: 'BOOK.cpy', line: 3 }),
    }),
  );
});

test("each IMS child table carries its parents' keys", () => {
  const macros = [
    'DBD   NAME=SHOP,ACCESS=HIDAM',
    'SEGM  NAME=CUST,PARENT=0,BYTES=20',
    'FIELD NAME=(ID,SEQ,U),START=1,BYTES=4,TYPE=P',
    'SEGM  NAME=ORDER,PARENT=CUST,BYTES=30',
    'FIELD NAME=(ID,SEQ,U),START=1,BYTES=8,TYPE=C',
    'SEGM  NAME=NOTE,PARENT=ORDER,BYTES=10',
    'DBDGEN',
  ];
  const codebase = codebaseOf({ SHOP: macros.map((line) => `         ${line}\n`).join('') });
  const { database, columns } = loaded(dbdSchema(codebase, codebase.members[0]));
  expect(columns('NOTE')).toEqual([
    'ID DECIMAL(7, 0) key',
    'ID_2 CHAR(8) key',
    'NOTE_NO INTEGER key',
    'SEGMENT_DATA VARBINARY(10) null',
  ]);
  database.exec(`INSERT INTO CUST VALUES (1, NULL); INSERT INTO "ORDER" VALUES (1, 'A', NULL)`);
  expect(() => database.exec("INSERT INTO NOTE VALUES (1, 'B', 1, NULL)")).toThrow(/FOREIGN KEY/);
});

import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { modelServer, says } from '../support/model-server.ts';
import { BIN, himotoku, openTestFolder, temporaryFolder, writeFiles } from '../support/workbench.ts';
import { fixed, job, program } from './support.ts';

const FILES = {
  'J.jcl': job('P'),
  'P.cbl': program('P', 'GOBACK.', { data: 'COPY REC.' }),
  'REC.cpy': fixed('*note\n01 R PIC X.\n'),
};

function reporter() {
  const [folder, state, out] = [temporaryFolder(FILES), temporaryFolder(), temporaryFolder()];
  const argumentsFor = (kind: string, ...rest: string[]) => ['report', kind, folder, '--state-dir', state, ...rest];
  return { out, argumentsFor, report: (kind: string, ...rest: string[]) => himotoku(argumentsFor(kind, ...rest)) };
}

test('steps writes the file that its extension names, and prints the promised fields', () => {
  const { out, report } = reporter();
  const { programs } = report('steps', '--out', join(out, '数.csv'), '--json', '--lang', 'ja').json();
  expect(programs).toMatchObject([{ name: 'P', total: 10, effective: 9, comment: 1, blank: 0, included: 2 }]);
  expect(readFileSync(join(out, '数.csv'), 'utf8')).toMatch(/^\uFEFF名前,ファイル,総行数.*\r\nP,P.cbl,10,9,1,0,/);
});

test('a folder gets every subject in every format', () => {
  const { out, report } = reporter();
  report('spec', '--out', join(out, 'spec'));
  report('schema', '--out', join(out, 'schema'));
  expect(readdirSync(join(out, 'spec')).sort()).toEqual([
    'P.html',
    'P.md',
    'P.xlsx',
    'job-J.html',
    'job-J.md',
    'job-J.xlsx',
  ]);
  expect(readdirSync(join(out, 'schema')).sort()).toEqual(['REC.openapi.yaml', 'REC.schema.json', 'REC.sql', 'REC.ts']);
});

test('changes compares with another folder', () => {
  const earlier = temporaryFolder({ ...FILES, 'REC.cpy': fixed('01 R PIC 9.\n') });
  const { changes } = reporter().report('changes', '--since', earlier, '--json').json();
  expect(changes).toMatchObject([{ name: 'REC', change: 'changed', affected: [{ name: 'P' }, { name: 'J' }] }]);
});

test.each([
  [['size'], /no report called size/],
  [['steps', '--program', 'P'], /--program does not apply/],
  [['spec', '--out', 'a.csv'], /can be written as html, md, xlsx/],
  [['steps', '--out', 'a.pdf'], /can be written as xlsx/],
  [['schema', '--copybook', 'NONE'], /NONE is not in this folder/],
  [['spec', '--summaries'], /model/],
])('report %j is refused', ([kind, ...rest], message) => {
  expect(reporter().report(kind, ...rest)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test("a model's summary is added only when asked for, and is labelled", async () => {
  const server = await modelServer(says('It sets `NO-SUCH-FIELD`.'));
  const { argumentsFor } = reporter();
  const env = {
    ...process.env,
    HIMOTOKU_PROVIDER: 'compatible',
    HIMOTOKU_ENDPOINT: server.endpoint,
    HIMOTOKU_MODEL: 'm1',
  };
  const spec = async (...rest: string[]) =>
    (
      await promisify(execFile)(
        process.execPath,
        [BIN, ...argumentsFor('spec', '--program', 'P', '--lang', 'en', ...rest)],
        { env },
      )
    ).stdout;
  expect(await spec()).not.toContain('model');
  expect(server.requests).toEqual([]);
  expect(await spec('--summaries')).toMatch(/Written by the model m1[^]*NO-SUCH-FIELD \(no such name\)/);
});

test('the counts in the index follow an edited copybook', async () => {
  const session = await openTestFolder(FILES);
  writeFiles(session.folder, { 'REC.cpy': fixed('01 R PIC X.\n01 S PIC X.\n01 T PIC X.\n') });
  await session.refresh();
  const { base64 } = await session.request('reports.export', { report: { kind: 'steps' }, format: 'csv' });
  expect(Buffer.from(base64, 'base64').toString()).toContain('P,P.cbl,11,11,0,0,');
});

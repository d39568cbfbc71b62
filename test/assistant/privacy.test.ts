import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listing } from '../../core/assistant/listing.ts';
import { Mask } from '../../core/assistant/model/mask.ts';
import { secretName } from '../../core/workbench/assistant/settings.ts';
import { assetPath } from '../../core/workbench/installation.ts';
import { calls, configuredModel, modelServer, ownHome, says } from '../support/model-server.ts';
import { himotoku, openTestFolder, temporaryFolder } from '../support/workbench.ts';
import { SYSTEM, WORK_OUT } from './programs.ts';
import { sourceOf } from '../support/cobol.ts';

function filesUnder(folder: string) {
  return (fs.readdirSync(folder, { recursive: true }) as string[])
    .map((name) => path.join(folder, name))
    .filter((file) => fs.statSync(file).isFile());
}

test('with nothing configured no connection is opened, whatever the folder or the SDK variables say', async () => {
  const server = await modelServer(says('OK'));
  ownHome({}, { OPENAI_API_KEY: 'sk-test', OPENAI_BASE_URL: server.endpoint });
  const settings = `provider: compatible\nendpoint: ${server.endpoint}\nmodel: small\n`;
  const dotenv = `HIMOTOKU_ENDPOINT=${server.endpoint}\nHIMOTOKU_MODEL=small\n`;
  const session = await openTestFolder({
    ...SYSTEM,
    'assistant.yaml': settings,
    'config/assistant.yaml': settings,
    '.env': dotenv,
  });
  const connect = vi.spyOn(net.Socket.prototype, 'connect');
  onTestFinished(() => connect.mockRestore());
  expect((await session.request('assistant.explain', { subject: WORK_OUT })).commentary).toBeUndefined();
  await expect(session.request('assistant.ask', { question: 'Why?' })).rejects.toMatchObject({ code: 'no-model' });
  await expect(session.request('assistant.models', {})).rejects.toMatchObject({ code: 'no-model' });
  expect([connect.mock.calls.length, server.connections()]).toEqual([0, 0]);

  // The same watch does see a connection once the user has configured one.
  ownHome({}, { HIMOTOKU_ENDPOINT: server.endpoint, HIMOTOKU_MODEL: 'small' });
  await session.request('assistant.testConnection', {});
  expect(connect).toHaveBeenCalled();
  expect(server.requests[0].headers.authorization).not.toContain('sk-test');
});

test('what is approved and logged is what is sent, and a declined request is not sent', async () => {
  const { requests } = await configuredModel([says('Fine.')]);
  const session = await openTestFolder(SYSTEM);
  const shown: unknown[] = [];
  const explain = (send: 'no' | 'this') =>
    session.request(
      'assistant.explain',
      { subject: WORK_OUT, confirm: true },
      {
        onEvent: (event) => event.kind === 'approve' && shown.push(event.sending.request.messages),
        nextInput: () => ({ send }),
      },
    );
  expect((await explain('no')).notice?.en).toBe('The request was not sent.');
  expect(requests).toHaveLength(0);
  await explain('this');
  const { entries } = await session.request('assistant.log', {});
  expect(shown).toEqual([requests[0].body.messages, requests[0].body.messages]);
  expect(entries.map(({ request }) => request.messages)).toEqual([requests[0].body.messages]);
});

test('--show-request prints the request and sends nothing', async () => {
  const { connections } = await configuredModel([says('Fine.')]);
  const result = himotoku([
    'explain',
    temporaryFolder(SYSTEM),
    '--program',
    'FEE',
    '--paragraph',
    'WORK-OUT',
    '--show-request',
  ]);
  expect(result.stdout).toMatch(/14\| +IF AMOUNT > 100/);
  expect([result.status, connections()]).toEqual([0, 0]);
});

test('the key reaches the server, and no result, log or file', async () => {
  const { home, requests } = await configuredModel([says('Fine.')]);
  vi.stubEnv('HIMOTOKU_API_KEY', 'sk-very-secret');
  const session = await openTestFolder(SYSTEM);
  const results = [
    await session.request('assistant.explain', { subject: WORK_OUT }),
    await session.request('assistant.status', {}),
  ];
  expect(requests[0].headers.authorization).toBe('Bearer sk-very-secret');
  const stored = [home, session.folder, session.context.stateDirectory]
    .flatMap(filesUnder)
    .map((file) => fs.readFileSync(file, 'latin1'));
  expect(JSON.stringify([results, stored])).not.toContain('very-secret');
});

test('masked literals and comments are sent by no feature, and come back in the answer', async () => {
  const steps = [
    says('It tests `POSTCODE = LITERAL_1`.'),
    calls('search', { text: '98765' }),
    calls('read', { file: 'FEE', from: 1, to: 30 }),
  ];
  const { requests } = await configuredModel(
    [...steps, calls('describe', { kind: 'paragraph', name: 'WORK-OUT', program: 'FEE' }), says('Done.')],
    'maskLiterals: true\nmaskComments: true',
  );
  const session = await openTestFolder(SYSTEM);
  const first = await session.request('assistant.explain', {
    subject: { kind: 'field', program: 'FEE', field: 'POSTCODE' },
  });
  expect(first.markdown).toContain('It tests `POSTCODE = "9876543"`');
  await session.request('assistant.ask', { question: 'What is special?' });
  await session.request('assistant.explain', { subject: WORK_OUT });
  await session.request('assistant.explain', { subject: { kind: 'program', program: 'FEE' } });
  const sent = requests.map(({ text }) => text).join('\n');
  expect(sent).toContain('IF POSTCODE = LITERAL_');
  expect(sent).not.toMatch(/9876543|partner|NEVER/);
});

test.each([
  [`MOVE "IT'S ""A"" SECRET" TO A`, 'MOVE LITERAL_1 TO A'],
  [`IF A = 'X' *> ask "B"`, 'IF A = LITERAL_1 *>COMMENT_2'],
  ['VALUE "CONTINUED ON THE NEXT', 'VALUE LITERAL_1'],
  ['01 A PIC X(10000) VALUE 1234567.', '01 A PIC X(10000) VALUE LITERAL_1.'],
  ['PERFORM 10000-START 12 TIMES', 'PERFORM 10000-START 12 TIMES'],
  ['01 A PIC ---,--9.', '01 A PIC ---,--9.'],
  ['01 A PIC ---- VALUE .012345.', '01 A PIC ---- VALUE LITERAL_1.'],
  ['MOVE 1.23456E+3 TO A', 'MOVE LITERAL_1 TO A'],
  ['FROM T ---- secret', 'FROM T --COMMENT_1'],
  ['FROM T /* secret */ WHERE', 'FROM T /*COMMENT_1*/ WHERE'],
])('masks %s', (text, masked) => {
  const mask = new Mask({ literals: true, comments: true });
  expect(mask.code(text)).toBe(masked);
  expect(mask.restore(masked)).toBe(text);
});

test('the adapter in the manual works, but not from inside the opened folder', async () => {
  const manual = fs.readFileSync(assetPath('docs', 'assistant.md'), 'utf8');
  const example = /```js\n([^]*?)```/.exec(manual)![1];
  const server = await modelServer((response, { body }) =>
    response.end(JSON.stringify({ answer: `Got ${body.messages.length}.` })),
  );
  const environment = {
    HIMOTOKU_ENDPOINT: server.origin,
    HIMOTOKU_ADAPTER: path.join(temporaryFolder({ 'own.mjs': example }), 'own.mjs'),
  };
  ownHome({}, environment);
  const session = await openTestFolder({ ...SYSTEM, 'own.mjs': example });
  expect((await session.request('assistant.explain', { subject: WORK_OUT })).markdown).toContain('Got 2.');
  vi.stubEnv('HIMOTOKU_ADAPTER', path.join(session.folder, 'own.mjs'));
  await expect(session.request('assistant.explain', { subject: WORK_OUT })).rejects.toMatchObject({
    code: 'model-adapter',
  });
});

test("a user's own prompt replaces ours", async () => {
  const { home, requests } = await configuredModel([says('Fine.')]);
  fs.mkdirSync(path.join(home, 'config/prompts/en'), { recursive: true });
  fs.writeFileSync(path.join(home, 'config/prompts/en/explain.md'), '\uFEFFHouse style for {{title}}\r\n');
  await (await openTestFolder(SYSTEM)).request('assistant.explain', { subject: WORK_OUT });
  expect(requests[0].body.messages[1].content).toBe('House style for WORK-OUT');
});

test('settings of format version 1 open whole, and saving keeps the adapter', async () => {
  const frozen = fs.readFileSync(path.join(import.meta.dirname, 'assistant-v1.yaml'), 'utf8');
  ownHome({ 'config/assistant.yaml': frozen });
  const session = await openTestFolder(SYSTEM);
  expect((await session.request('assistant.status', {})).saved).toEqual({
    provider: 'azure',
    endpoint: 'http://127.0.0.1:1',
    model: 'deployment',
    apiVersion: '2024-10-21',
    adapter: '/adapters/own.mjs',
    contextTokens: 16000,
    replyTokens: 2000,
    timeoutSeconds: 60,
    maskLiterals: true,
    maskComments: false,
  });
  const { saved, active } = await session.request('assistant.saveSettings', { settings: {} });
  expect([saved, active]).toEqual([{ adapter: '/adapters/own.mjs' }, undefined]);
});

test('a bracketed SQL comment is masked on every line', () => {
  const lines = ['EXEC SQL /* secret', 'a secret', 'last secret */ COMMIT', 'END-EXEC', "MOVE '/*' TO A", 'GOBACK.'];
  const source = sourceOf(lines.map((line) => `           ${line}`).join('\n'), 'P.cbl');
  const sent = listing({ source, from: 1, to: 6 }, new Mask({ literals: false, comments: true })).join('\n');
  expect(sent).not.toContain('secret');
  expect(sent).toMatch(/COMMIT[^]*END-EXEC[^]*GOBACK/);
});

test.each(["don't use 'SECRET'", '口座1234567を除く', 'call 03-1234-5678'])(
  'masks the literal in the comment %s',
  (text) => {
    expect(new Mask({ literals: true, comments: false }).comment(text)).not.toMatch(/SECRET|234/);
  },
);

test("an endpoint given with openai is where requests go, without the public service's key", async () => {
  const server = await modelServer(says('OK'));
  const settings = `provider: openai\nendpoint: ${server.endpoint}\nmodel: small\n`;
  ownHome({ 'config/assistant.yaml': settings }, { OPENAI_API_KEY: 'sk-test' });
  const session = await openTestFolder(SYSTEM);
  expect((await session.request('assistant.status', {})).active?.destination).toBe(server.endpoint);
  await session.request('assistant.testConnection', {});
  expect(server.requests[0].headers.authorization).not.toContain('sk-test');
});

test("an adapter's stored key is tied to its endpoint", () => {
  const nameFor = (endpoint: string) => secretName({ provider: 'module', destination: '/own.mjs', endpoint });
  expect(nameFor('http://127.0.0.1:1')).not.toBe(nameFor('http://127.0.0.1:2'));
});

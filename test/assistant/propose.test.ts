import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { calls, configuredModel, ownHome, says, type Step } from '../support/model-server.ts';
import { openTestFolder } from '../support/workbench.ts';
import { FEE, SYSTEM } from './programs.ts';

const rate = (test: string) =>
  says({
    summary: 'Starts from the usual rate.',
    edits: [
      {
        from: 14,
        to: 18,
        lines: ['     MOVE 0.10 TO RATE', `     IF ${test}`, '         MOVE 0.05 TO RATE', '     END-IF'],
      },
    ],
  });

const suite = `version: 1
program: FEE
tests:
  # Agreed with sales.
  - name: at the limit
    given: { parameters: { AN-ORDER: { AMOUNT: 100 } } }
    expect: { parameters: { AN-ORDER: { CHARGE: 10 } } }
  - name: above it
    given: { parameters: { AN-ORDER: { AMOUNT: 200 } } }
    expect: { parameters: { AN-ORDER: { CHARGE: 10 } } }
`;

async function rewrite(intent: 'refactor' | 'change', steps: Step[], settings = '') {
  const { requests } = await configuredModel(steps, settings);
  const session = await openTestFolder({ ...SYSTEM, 'tests/FEE.test.yaml': suite });
  const result = await session.request('assistant.rewrite', {
    intent,
    instruction: 'Drop the ELSE',
    program: 'FEE',
    paragraph: 'WORK-OUT',
  });
  expect(fs.readFileSync(path.join(session.folder, 'src/FEE.cbl'), 'utf8')).toBe(FEE);
  return { result, requests, session };
}

describe('refactoring on request', () => {
  test('a wrong one is refused after a bounded number of repairs', async () => {
    const { result, requests } = await rewrite('refactor', [rate('AMOUNT >= 100')]);
    expect(result).toMatchObject({ accepted: false, verdict: 'differs', attempts: 3 });
    expect(requests.length).toBeLessThanOrEqual(3);
  });

  test('the counter-example goes back, and the repair is accepted', async () => {
    const { result, requests } = await rewrite('refactor', [rate('AMOUNT >= 100'), rate('AMOUNT > 100')]);
    expect(requests[1].body.messages.at(-1)?.content).toMatch(/CHARGE[^]*AMOUNT: 100\b/);
    expect(result).toMatchObject({ accepted: true, verdict: 'tested', attempts: 2 });
    expect(result.files[0].text).toContain(
      '           MOVE 0.10 TO RATE\n000140     IF AMOUNT > 100\n000150         MOVE 0.05 TO RATE\n000180     END-IF\n',
    );
  });

  test.each([
    ['a diagnostic', rate('AMMOUNT > 100'), /AMMOUNT is not declared/],
    ['a line past column 72', rate(`AMOUNT >${' '.repeat(60)}100`), /past column 72/],
    [
      'an edit of lines that were not shown',
      says({ summary: '', edits: [{ from: 11, to: 11, lines: [] }] }),
      /were not shown/,
    ],
  ])('%s goes back too', async (_, first, complaint) => {
    const { result, requests } = await rewrite('refactor', [first, rate('AMOUNT > 100')]);
    expect(requests[1].body.messages.at(-1)?.content).toMatch(complaint);
    expect(result.accepted).toBe(true);
  });

  test('masked literals are put back into the code', async () => {
    const respace: Step = (response, request) => {
      const hidden = /POSTCODE = (LITERAL_\d+)/.exec(request.text)![1];
      const lines = [`     IF POSTCODE = ${hidden}`, '         MOVE ZERO TO CHARGE', '     END-IF.'];
      says({ summary: '', edits: [{ from: 20, to: 20, lines }] })(response, request);
    };
    const { result, requests } = await rewrite('refactor', [respace], 'maskLiterals: true');
    expect(requests[0].text).not.toContain('9876543');
    expect(result).toMatchObject({
      accepted: true,
      files: [{ text: expect.stringContaining('IF POSTCODE = "9876543"\n') }],
    });
  });
});

test('a deliberate change shows which tests change, and brings their new expected values', async () => {
  const { result, session } = await rewrite('change', [rate('AMOUNT >= 100')]);
  expect(result.tests).toMatchObject({
    checked: 2,
    changes: [{ name: 'at the limit', differences: [{ field: 'CHARGE', expected: '10', actual: '5' }] }],
  });
  const review = await session.request('refactor.review', { source: { kind: 'edit', files: result.files } });
  await expect(session.request('refactor.apply', { id: review.id })).rejects.toThrow();
  await session.request('refactor.apply', { id: review.id, override: true });
  expect(fs.readFileSync(path.join(session.folder, 'tests/FEE.test.yaml'), 'utf8')).toMatch(
    /# Agreed with sales[^]*CHARGE: 5\b/,
  );
});

test("a model's names are validated like any others", async () => {
  const names = [
    { name: 'QZX-1', japanese: '特別係数' },
    { name: 'QZX-2', japanese: 'A. STOP RUN' },
    { name: 'UNASKED', japanese: '余分' },
  ];
  const { requests } = await configuredModel([says({ names })]);
  const session = await openTestFolder({
    ...SYSTEM,
    'src/FEE.cbl': FEE.replace('01 RATE ', '01 QZX-1 PIC 9. 01 QZX-2 PIC 9. 01 RATE '),
  });
  const result = await session.request('assistant.names', { program: 'FEE' });
  expect(requests[0].text).toContain('01 QZX-1 PIC 9.');
  expect(
    result.names.filter(({ best }) => best?.source === 'model').map(({ name, best }) => [name, best?.suggestion]),
  ).toEqual([['QZX-1', '特別係数']]);
});

test("a model's scenarios get their expected values from the interpreter", async () => {
  const scenario = (name: string, order: object) => ({
    name,
    given: JSON.stringify({ parameters: { 'AN-ORDER': order } }),
  });
  const scenarios = [
    scenario('free area', { POSTCODE: '9876543', AMOUNT: 50 }),
    scenario('big', { AMOUNT: 1000 }),
    scenario('bad', { NOPE: 1 }),
  ];
  const { requests } = await configuredModel([says({ scenarios })]);
  const session = await openTestFolder({ ...SYSTEM, 'tests/FEE.test.yaml': suite });
  const [free, big, bad] = (await session.request('assistant.scenarios', { program: 'FEE' })).scenarios;
  expect(requests[0].text).toMatch(/no test reaches:\n.*\n.*POSTCODE = "9876543"/);
  expect(free.reaches.map(({ location }) => location.line)).toEqual([20]);
  expect(big.test?.expect).toMatchObject({ parameters: { 'AN-ORDER': { CHARGE: 50 } } });
  expect([bad.test, bad.problem?.en]).toEqual([undefined, expect.stringContaining('NOPE')]);
});

describe('questions', () => {
  test('are answered with read-only tools, and cited from what those showed', async () => {
    const { requests } = await configuredModel([
      calls('search', { text: 'postcode' }),
      calls('impact', { program: 'FEE', field: 'POSTCODE', picture: 'X(8)' }),
      calls('write_file', { path: 'src/FEE.cbl', text: 'gone' }),
      calls('read', { file: '../secret.txt', from: 1, to: 5 }),
      says('- `POSTCODE` [ORDER.cpy:2]\n- its test [FEE.cbl:20]\n- and [FEE.cbl:5]'),
    ]);
    const session = await openTestFolder({ ...SYSTEM, 'secret.txt': 'POSTCODE password' });
    const { commentary } = await session.request('assistant.ask', {
      question: 'Where must I change things to make the postcode 8 digits?',
    });
    expect(commentary?.map(({ spans }) => spans.at(-1)?.kind)).toEqual(['citation', 'citation', 'bad-citation']);
    const results = requests[4].body.messages.filter(({ role }) => role === 'tool').map(({ content }) => content);
    expect(results).toEqual([
      expect.stringContaining('2|05 POSTCODE PIC X(7).'),
      expect.stringContaining('[FEE.cbl:20]'),
      expect.stringContaining('no such tool'),
      expect.stringContaining('No program or copybook'),
    ]);
    expect(results.join()).not.toContain('password');
    expect(fs.readFileSync(path.join(session.folder, 'src/FEE.cbl'), 'utf8')).toBe(FEE);
  });

  test('end even when the model never stops looking', async () => {
    const { requests } = await configuredModel(
      [calls('read', { file: 'FEE', from: 1, to: 30 })],
      'contextTokens: 3000',
    );
    const session = await openTestFolder(SYSTEM);
    await expect(session.request('assistant.ask', { question: 'Why?' })).rejects.toMatchObject({
      code: 'model-bad-reply',
    });
    expect(requests.at(-1)?.text).toContain('No more look-ups');
  });
});

describe('an investigation', () => {
  const failing = (test: string) => ({
    ...SYSTEM,
    'tests/FEE.test.yaml': `version: 1\nprogram: FEE\ntests:\n  - name: case\n${test}`,
  });
  const params = { path: 'tests/FEE.test.yaml', index: 0 };

  test('of a wrong value lists the statements that made it in this run', async () => {
    ownHome();
    const session = await openTestFolder(
      failing(
        '    given: { parameters: { AN-ORDER: { AMOUNT: 100 } } }\n    expect: { parameters: { AN-ORDER: { CHARGE: 5 } } }',
      ),
    );
    const { markdown } = await session.request('assistant.investigate', params);
    expect(markdown).toContain('`CHARGE`: expected `5`, but got `10`');
    expect(markdown).toContain('`MOVE 0.10 TO RATE`');
    expect(markdown).not.toContain('MOVE 0.05');
  });

  test("of an abend gives the stack, and adds the model's draft", async () => {
    const { requests } = await configuredModel([says('## Likely cause\n`AMOUNT` is not numeric [FEE.cbl:19].')]);
    const session = await openTestFolder(
      failing('    given: { parameters: { AN-ORDER: { AMOUNT: { hex: 2A2F2A2F2A } } } }\n    expect: {}'),
    );
    const { markdown } = await session.request('assistant.investigate', params);
    expect(requests[0].text).toContain('S0C7');
    expect(markdown).toMatch(
      /Likely cause[^]*S0C7[^]*`FEE` `WORK-OUT` \(FEE.cbl:19\)\n- `FEE` `MAIN-LINE` \(FEE.cbl:10\)/,
    );
  });
});

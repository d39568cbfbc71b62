import { expect, test } from 'vitest';
import { assetPath } from '../../core/workbench/installation.ts';
import { himotoku, temporaryFolder } from '../support/workbench.ts';

const SAMPLE = assetPath('fixtures', 'sample');

function commands() {
  const state = temporaryFolder();
  return (command: string, ...args: string[]) => himotoku([command, SAMPLE, '--state-dir', state, ...args]);
}

test('graph joins the sample, and draws any part of it', { timeout: 120_000 }, () => {
  const run = commands();
  const { nodes, edges } = run('graph', '--json').json();
  expect(nodes).toContainEqual(expect.objectContaining({ id: 'program:URI010', kind: 'program', name: 'URI010' }));
  for (const [from, kind, to, certainty = 'certain'] of [
    ['program:URI010', 'call', 'program:ZEI010'],
    ['program:URI010', 'copy', 'copybook:KOKYAKU'],
    ['step:HANDAY.STEP030', 'writes', 'dataset:HANBAI.JUCHU.ERROR'],
    ['transaction:JU00', 'executes', 'program:JUO000'],
    ['program:JUO000', 'xctl', 'program:JUO020', 'possible'],
    ['program:JUO020', 'writes', 'queue:HANBAI.SHUKKA.SHIJI'],
  ]) {
    expect(edges).toContainEqual(expect.objectContaining({ from, kind, to, certainty }));
  }
  expect(run('graph', '--view', 'job', '--focus', 'handay', '--format', 'mermaid').stdout).toMatch(
    /^flowchart TD\n[^]*"STEP030<br>URI010/,
  );
  expect(run('graph', '--focus', 'ABSENT')).toMatchObject({ status: 2, stderr: expect.stringContaining('ABSENT') });
});

test(
  'flow follows a printed amount back through a sort into the program that worked it out',
  { timeout: 120_000 },
  () => {
    const run = commands();
    const { fields, steps } = run(
      'flow',
      '--program',
      'sei010',
      '--field',
      'gk-zei-gaku',
      '--direction',
      'back',
      '--json',
    ).json();
    expect(fields).toContainEqual({ program: 'ZEI010', name: 'ZP-ZEI-GAKU' });
    expect(fields).toContainEqual({ program: 'URI010', name: 'JU-SURYO' });
    expect(steps).toContainEqual(expect.objectContaining({ file: 'COBOL/SEI010.cbl', line: 201 }));
    expect(run('flow', '--program', 'SEI010', '--field', 'NOPE')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('NOPE'),
    });
  },
);

test('impact lists dependents, and the offsets after a change', { timeout: 120_000 }, () => {
  const run = commands();
  const { dependents } = run('impact', '--of', 'ZEI010', '--json').json();
  expect(dependents).toContainEqual(expect.objectContaining({ id: 'job:HANDAY', distance: 3 }));
  const { shifted } = run(
    'impact',
    '--program',
    'URI010',
    '--field',
    'KOKYAKU-BANGO',
    '--picture',
    '9(8)',
    '--json',
  ).json();
  expect(shifted).toContainEqual({ name: 'KOKYAKU-MEI-KANJI', offset: 6, length: 24, newOffset: 8, newLength: 24 });
});

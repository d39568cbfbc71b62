// Times `compare` on a million records that differ by one yen, and takes its peak memory: `npm run bench:compare`.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { assetPath } from '../../core/workbench/installation.ts';

const RECORDS = 1_000_000;
const LENGTH = 100;
const CHANGED = 765_432;
const COPYBOOK = ['01 ACCOUNT.', '05 ACCOUNT-NO PIC 9(10).', '05 HOLDER PIC X(84).', '05 BALANCE PIC S9(11) COMP-3.'];
const PEAK = "process.on('exit', () => console.error(process.resourceUsage().maxRSS));";

/** `step` scatters the records: it shares no factor with their number. */
function dataset(step: number, extraYen: number): Buffer {
  const bytes = Buffer.alloc(RECORDS * LENGTH, ' ');
  for (let position = 0; position < RECORDS; position++) {
    const account = (position * step) % RECORDS;
    bytes.write(`${String(account).padStart(10, '0')}HOLDER ${account}`, position * LENGTH, 'latin1');
    bytes.write(
      `${String(account * 7 + (account === CHANGED ? extraYen : 0)).padStart(11, '0')}c`,
      position * LENGTH + 94,
      'hex',
    );
  }
  return bytes;
}

const folder = mkdtempSync(join(tmpdir(), 'himotoku-compare-'));
try {
  const files = {
    'R.cpy': COPYBOOK.map((line) => `       ${line}\n`).join(''),
    'peak.mjs': PEAK,
    old: dataset(1, 0),
    same: dataset(1, 1),
    shuffled: dataset(7919, 1),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const expected = [{ field: 'BALANCE', old: String(CHANGED * 7), new: String(CHANGED * 7 + 1) }];
  const cases = {
    'by position': ['same'],
    'by key, same order': ['same', '--key', 'ACCOUNT-NO'],
    'by key, shuffled': ['shuffled', '--key', 'ACCOUNT-NO'],
  };
  for (const [label, rest] of Object.entries(cases)) {
    const command = [
      '--import',
      pathToFileURL(join(folder, 'peak.mjs')).href,
      assetPath('dist', 'himotoku.js'),
      'compare',
      'old',
      ...rest,
    ];
    const started = performance.now();
    const { stdout, stderr } = spawnSync(process.execPath, [...command, '--copybook', 'R.cpy', '--json'], {
      cwd: folder,
      encoding: 'utf8',
    });
    const seconds = (performance.now() - started) / 1000;
    const { differences } = JSON.parse(stdout) as { differences: { key: object; fields: object }[] };
    if (differences.length !== 1 || JSON.stringify(differences[0].fields) !== JSON.stringify(expected))
      throw new Error(`Wrong result: ${stdout}`);
    console.log(
      `${label.padEnd(20)} ${seconds.toFixed(1)} s  ${Math.round(Number(stderr) / 1024)} MB  ${JSON.stringify(differences[0])}`,
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

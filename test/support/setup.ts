// Keeps every test, and each process that it starts, out of the real user's settings and cache.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const home = mkdtempSync(join(tmpdir(), 'himotoku-home-'));
process.env.HIMOTOKU_HOME = home;
afterAll(() => rmSync(home, { recursive: true, force: true, maxRetries: 3 }));

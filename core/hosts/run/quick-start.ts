#!/usr/bin/env node
// The installed script. For `run` it loads the whole command as one file with V8's compiled code for it, because
// loading modules takes longer than most programs do. V8 ignores code that another version of it compiled.
import { createRequire } from 'node:module';

// Importing Node's own modules would load their lazy parts too.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');

if (process.argv[2] === 'run') {
  const source = new URL('run.cjs', import.meta.url);
  const code = new URL('run.code', import.meta.url);
  const cachedData = existsSync(code) ? readFileSync(code) : undefined;
  // The build has escaped everything beyond ASCII.
  const script = new Script(readFileSync(source, 'latin1'), { filename: source.href, cachedData });
  // Only the build sets this, as it runs a program to have the code compiled.
  if (process.env.HIMOTOKU_KEEP_CODE) process.on('exit', () => writeFileSync(code, script.createCachedData()));
  script.runInThisContext()(require, import.meta.url);
} else {
  await import(new URL('commands.js', import.meta.url).href);
}

// Rebuilds core/syntax/grammar/ from the pinned npm package. It needs Debian's clang-14, lld-14 and wasi-libc.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliCompressSync } from 'node:zlib';

const PACKAGE = 'tree-sitter-cobol@0.0.1';
const ARCHIVE = 'tree-sitter-cobol-0.0.1.tgz';
const SHA512 = 'E6QMKKipzKw9v3IVFF4t03txk21Oq+shNbkNpv+3MdDudu2qsO91vhAcgLq3N0B9J2BS5OXRZU9HqmcBRKO6mg==';

const COMPILE = `--target=wasm32-unknown-emscripten -isystem /usr/include/wasm32-wasi -D__wasi__ -Dtolower=towlower
  -Dtoupper=towupper -fPIC -Os -fvisibility=hidden -I src -c src/parser.c src/scanner.c`;
const LINK = '--experimental-pic -shared --export=tree_sitter_COBOL --allow-undefined parser.o scanner.o -o cobol.wasm';

/** A state returns the next state, or -1 when the token is complete. */
const STATE_MACROS = `
#undef ADVANCE
#undef ACCEPT_TOKEN
#undef END_STATE
#define ADVANCE(next) return next
#define ACCEPT_TOKEN(symbol) (*result = true, lexer->result_symbol = symbol, lexer->mark_end(lexer))
#define END_STATE() return -1
`;

/**
 * The generated lexer is one loop around thousands of states, and LLVM's WebAssembly backend needs more than 20 GB to
 * compile that. With a function for each state, it is the same automaton and compiles in seconds.
 */
function splitLexer(name: string, body: string): string {
  const states = [...body.matchAll(/^ {4}case (\d+):\n(.*?END_STATE\(\);)/gms)];
  if (body.includes('SKIP(') || states.some(([, state], index) => Number(state) !== index)) {
    throw new Error(`${name} is not in the expected form`);
  }
  const parameters = 'TSLexer *lexer, int32_t lookahead, bool eof, bool *result';
  return `${STATE_MACROS}
${states.map(([, state, code]) => `static int ${name}_${state}(${parameters}) {\n${code}\n}`).join('\n')}
static int (*const ${name}_states[])(${parameters}) = { ${states.map(([, state]) => `${name}_${state}`).join(', ')} };
static bool ${name}(TSLexer *lexer, TSStateId start) {
  bool result = false;
  for (int state = start; state < ${states.length}; lexer->advance(lexer, false)) {
    state = ${name}_states[state](lexer, lexer->lookahead, lexer->eof(lexer), &result);
    if (state < 0) return result;
  }
  return false;
}
`;
}

const target = fileURLToPath(new URL('../core/syntax/grammar', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'grammar-'));
const unpacked = join(scratch, 'package');
try {
  execFileSync('npm', ['pack', '--silent', PACKAGE], { cwd: scratch });
  const digest = createHash('sha512')
    .update(readFileSync(join(scratch, ARCHIVE)))
    .digest('base64');
  if (digest !== SHA512) throw new Error(`${ARCHIVE} is not the pinned archive`);
  execFileSync('tar', ['xzf', ARCHIVE], { cwd: scratch });
  const parser = readFileSync(join(unpacked, 'src/parser.c'), 'utf8')
    .replace('#pragma clang optimize off', '')
    .replace(/^static bool (ts_lex\w*)\(.*?^\}$/gms, (body, name: string) => splitLexer(name, body));
  writeFileSync(join(unpacked, 'src/parser.c'), parser);
  execFileSync('clang-14', COMPILE.split(/\s+/), { cwd: unpacked, stdio: 'inherit' });
  execFileSync('wasm-ld-14', LINK.split(' '), { cwd: unpacked, stdio: 'inherit' });
  mkdirSync(target, { recursive: true });
  writeFileSync(join(target, 'cobol.wasm.br'), brotliCompressSync(readFileSync(join(unpacked, 'cobol.wasm'))));
  copyFileSync(join(unpacked, 'LICENSE'), join(target, 'LICENSE'));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

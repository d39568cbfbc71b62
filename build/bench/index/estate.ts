// Generates an estate in the proportions of a large Japanese one: for 17 million lines, 9,000 programs, 10,000 copybooks
// and 79,000 jobs. Most members are CP932 with CRLF and sequence numbers, and many have no extension.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { encodeText } from '../../../core/text/codec.ts';
import { copybook, job, numbered, program } from './members.ts';
import { Choices } from './random.ts';

const LARGE = { lines: 17_000_000, programs: 9000, copybooks: 10_000, jobs: 79_000 };
const SYSTEMS = 20;

function withSequenceNumbers(lines: readonly string[]): string[] {
  return lines.map((line, position) => String((position + 1) * 10).padStart(6, '0') + line);
}

/** An estate that is already there is kept. */
export function generateEstate(folder: string, lines: number): void {
  const finished = join(folder, '.finished');
  if (existsSync(finished)) return;
  rmSync(folder, { recursive: true, force: true });
  const choices = new Choices(1);
  const scaled = (count: number): number => Math.ceil((count * lines) / LARGE.lines);
  const programs = scaled(LARGE.programs);
  let written = 0;

  function write(path: string, content: readonly string[]): void {
    const text = `${content.join('\r\n')}\r\n`;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), choices.chance(0.9) ? encodeText(text, 'cp932') : text);
    written += content.length;
  }

  const copybooks = Array.from({ length: scaled(LARGE.copybooks) }, (_, number) => copybook(choices, number));
  for (const book of copybooks) write(`COPY/${book.name}.cpy`, withSequenceNumbers(book.lines));
  for (let number = 0; number < scaled(LARGE.jobs); number++) {
    const name = numbered('JB', number);
    write(`SYS${number % SYSTEMS}/JCL/${name}`, job(choices, name, programs, programs));
  }
  for (let number = 0; number < programs; number++) {
    // Mostly below the mean, with a few programs five times its size.
    const length = ((lines - written) / (programs - number)) * (0.2 + 4.8 * choices.fraction() ** 5);
    const name = numbered('PG', number);
    const content = program(choices, name, Math.max(100, length), copybooks, programs);
    write(`SYS${number % SYSTEMS}/COBOL/${name}${choices.pick(['.cbl', '.CBL', ''])}`, withSequenceNumbers(content));
  }
  writeFileSync(finished, '');
}

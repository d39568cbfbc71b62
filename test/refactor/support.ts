// Fixed-format programs, and the outside tools that judge what is done to them.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { Codebase } from '../../core/mainframe/codebase.ts';
import type { Proposal } from '../../core/refactor/change-set.ts';
import { decodeSource } from '../../core/text/decode.ts';
import { temporaryFolder, type Files } from '../support/workbench.ts';

export const hasCobc = spawnSync('cobc', ['--version']).status === 0;

/** Each line is given from column 8 on. One that opens with `*`, `-` or `D>` has that as its indicator. */
export function fixed(text: string) {
  const lines = text.replace(/^\n|\n *$/g, '').split('\n');
  const indicated = (line: string) =>
    /^[*-]/.test(line) ? line : line.startsWith('D>') ? `D${line.slice(2)}` : ` ${line}`;
  return lines.map((line) => `      ${indicated(line)}\n`).join('');
}

export function program(data: string, procedure: string, { name = 'MAIN', head = '', using = '' } = {}) {
  const sections = data.includes('SECTION.') ? data : `WORKING-STORAGE SECTION.\n${data.trim()}`;
  const header = `PROCEDURE DIVISION${using && ` USING ${using}`}.`;
  return fixed(
    [
      'IDENTIFICATION DIVISION.',
      `PROGRAM-ID. ${name}.`,
      head,
      'DATA DIVISION.',
      sections.trim(),
      header,
      procedure.replace(/^\n/, ''),
    ]
      .filter(Boolean)
      .join('\n'),
  );
}

export function textAfter(proposal: Proposal, path = 'MAIN.cbl') {
  return decodeSource(path, proposal.files.find((file) => file.path === path)!.after!).source.text;
}

/** The procedure division, from column 8 on. */
export function procedureOf(text: string) {
  const lines = text.trimEnd().split('\n');
  return lines
    .slice(lines.findIndex((line) => line.includes('PROCEDURE DIVISION')) + 1)
    .map((line) => line.slice(6).replace(/^ /, '').trimEnd())
    .join('\n');
}

export function filesOf(codebase: Codebase): Files {
  return Object.fromEntries(codebase.members.map(({ path }) => [path, codebase.bytes(path)]));
}

/**
 * What each version of MAIN.cbl displays under GnuCOBOL, with its return codes, when it is run afresh on each digit.
 * The versions are compiled together, since starting the C compiler is most of the cost.
 */
export function runWithCobc(versions: Files[]) {
  const procedure =
    '    ACCEPT P\n    PERFORM 10 TIMES\n        CALL P DISPLAY RETURN-CODE CANCEL P\n    END-PERFORM\n    STOP RUN RETURNING 0.';
  const named = (text: string, name: string) =>
    `${text.replace('PROGRAM-ID. MAIN.', `PROGRAM-ID. ${name}.`.padEnd(17))}${fixed(`END PROGRAM ${name}.`)}`;
  const sources = versions.flatMap((files, position) =>
    Object.entries(files)
      .filter(([path]) => path.endsWith('.cbl'))
      .map(([path, bytes]) =>
        named(Buffer.from(bytes).toString(), path === 'MAIN.cbl' ? `V${position}` : path.slice(0, -4)),
      ),
  );
  const cwd = temporaryFolder({
    'all.cob': [named(program('01 P PIC X(8).', procedure), 'DRIVER'), ...sources].join(''),
  });
  execFileSync('cobc', ['-x', '-O0', '-w', '-o', 'all', 'all.cob'], { cwd });
  return versions.map((_, position) => {
    const input = [`V${position}`, ...'01234567899Y1Y2Y3Y5Y'].join('\n');
    return execFileSync(join(cwd, 'all'), { cwd, input, encoding: 'utf8' });
  });
}

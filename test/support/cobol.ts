// Builds small programs from the parts that a test cares about.
import { compile } from '../../core/cobol/compile.ts';
import type { Compilation, CopyLibrary, Program, SourceOptions } from '../../core/cobol/model/index.ts';
import type { SourceFile } from '../../core/text/source-file.ts';

export interface ProgramParts {
  name?: string;
  specialNames?: string;
  select?: string;
  files?: string;
  data?: string;
  linkage?: string;
  using?: string;
  procedure?: string;
}

/** Free-format source, so that tests need not count columns. */
export function programText(parts: ProgramParts): string {
  const under = (header: string, text?: string) => (text === undefined ? [] : [header, text]);
  return [
    'IDENTIFICATION DIVISION.',
    `PROGRAM-ID. ${parts.name ?? 'MAIN'}.`,
    'ENVIRONMENT DIVISION.',
    ...under('CONFIGURATION SECTION. SPECIAL-NAMES.', parts.specialNames),
    ...under('INPUT-OUTPUT SECTION. FILE-CONTROL.', parts.select),
    'DATA DIVISION.',
    ...under('FILE SECTION.', parts.files),
    ...under('WORKING-STORAGE SECTION.', parts.data),
    ...under('LINKAGE SECTION.', parts.linkage),
    `PROCEDURE DIVISION${parts.using ? ` USING ${parts.using}` : ''}.`,
    parts.procedure ?? 'GOBACK.',
    '',
  ].join('\n');
}

export function sourceOf(text: string, path = 'MAIN.cbl'): SourceFile {
  return { path, text, encoding: 'utf8' };
}

export function compileText(
  text: string,
  copybooks: Record<string, string> = {},
  options: SourceOptions = {},
): Compilation {
  const members = new Map(Object.entries(copybooks).map(([name, body]) => [name, sourceOf(body, `${name}.cpy`)]));
  const library: CopyLibrary = ({ name }) => {
    const source = members.get(name.toUpperCase());
    return source && { source, provenance: 'file' };
  };
  return compile(sourceOf(text), { library, ...options });
}

/** The bound program. Fails on any error, so that a slip in a fixture cannot pass for a result. */
export function bind(parts: ProgramParts, options: SourceOptions = {}): Program {
  const compilation = compileText(programText(parts), {}, { format: 'free', ...options });
  const errors = compilation.diagnostics.filter((diagnostic) => diagnostic.severity === 'error');
  if (errors.length > 0) throw new Error(errors.map((error) => `${error.line}: ${error.message.en}`).join('\n'));
  return compilation.programs[0];
}

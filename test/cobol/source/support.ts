// Shared by the tests of the source stage.
import { preprocess } from '../../../core/cobol/source/preprocess.ts';
import type { Preprocessed, SourceOptions } from '../../../core/cobol/source/preprocessed.ts';
import type { SourceFile } from '../../../core/text/source-file.ts';

export const file = (text: string, path = 'MAIN.cbl'): SourceFile => ({ path, text, encoding: 'utf8' });

/** Each line starts in column 7. */
export const cards = (...lines: string[]) => lines.map((line) => `      ${line}\n`).join('');

/** Each line starts in column 8. */
export const code = (...lines: string[]) => cards(...lines.map((line) => ` ${line}`));

export function read(text: string, members: Record<string, string> = {}, options: SourceOptions = {}): Preprocessed {
  const sources = new Map(Object.entries(members).map(([name, member]) => [name, file(member, `${name}.cpy`)]));
  const library: SourceOptions['library'] = ({ name }) => {
    const source = sources.get(name);
    return source && { source, provenance: 'file' };
  };
  return preprocess(file(text), { library, ...options });
}

export const spell = ({ tokens }: Preprocessed) =>
  tokens
    .slice(0, -1)
    .map((token) => token.text)
    .join(' ');

export const kinds = ({ tokens }: Preprocessed) =>
  tokens
    .slice(0, -1)
    .map(({ kind, value }) => `${kind}:${value}`)
    .join(' ');

export const problems = ({ diagnostics }: Preprocessed) =>
  diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`);

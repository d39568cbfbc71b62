// A user's table of gaiji: which character each of the host's own double-byte codes stands for.
import { decodeText } from '../../text/codec.ts';
import type { ByteSource } from './records.ts';
import { forEachRow, sheetProblem } from './sheet.ts';

export interface GaijiTable {
  readonly characters: ReadonlyMap<number, string>;
  readonly codes: ReadonlyMap<string, number>;
}

export const NO_GAIJI: GaijiTable = { characters: new Map(), codes: new Map() };

function hexCode(cell: string): string | undefined {
  return /^(?:0x|X')?([\dA-F]{4})'?$/i.exec(cell.normalize('NFKC').trim())?.[1];
}

/** The character itself, U+XXXX, or its CP932 code. */
function characterOf(cell: string): string | undefined {
  const text = cell.trim();
  const point = /^U\+([\dA-F]{4,5})$/i.exec(text)?.[1];
  const code = hexCode(text);
  const character = point
    ? String.fromCodePoint(parseInt(point, 16))
    : code
      ? decodeText(Buffer.from(code, 'hex'), 'cp932')
      : text;
  return [...character].length === 1 && character !== '\uFFFD' && character > '~' ? character : undefined;
}

/** Two columns: the host's code in hexadecimal, then the character. Rows before the first code are headings. */
export function readGaijiTable(source: ByteSource): GaijiTable {
  const characters = new Map<number, string>();
  const codes = new Map<string, number>();
  forEachRow(source, (cells, line) => {
    const [first, second = ''] = cells.slice(cells.findIndex((cell) => cell.trim() !== ''));
    const hex = hexCode(first);
    if (!hex && characters.size === 0 && !characterOf(second)) return;
    const character = characterOf(second);
    if (!hex || !character) {
      throw sheetProblem(source.name, line, {
        en: 'Give a four-digit hexadecimal host code, then one character, its U+ number or its CP932 code.',
        ja: 'ホストのコード（16 進 4 桁）に続けて、文字、U+ 番号、CP932 のコードのいずれかを書いてください。',
      });
    }
    const code = parseInt(hex, 16);
    if ((characters.get(code) ?? character) !== character) {
      throw sheetProblem(source.name, line, {
        en: `${hex} is given two characters.`,
        ja: `${hex} に二つの文字が指定されています。`,
      });
    }
    characters.set(code, character);
    if (!codes.has(character)) codes.set(character, code);
  });
  if (characters.size === 0)
    throw sheetProblem(source.name, 1, { en: 'The table has no codes.', ja: '外字表にコードがありません。' });
  return { characters, codes };
}

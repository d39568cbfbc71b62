// Reads and writes the text of one field in one character set, through the user's gaiji table.
import { charactersOf } from '../../runtime/data/characters.ts';
import { isWide } from '../../runtime/data/format.ts';
import { charsetOf } from '../../text/charset.ts';
import { ebcdicPage, hasShiftCodes, isEbcdic, DOUBLE } from '../../text/ebcdic.ts';
import { twinOf } from '../../text/twins.ts';
import type { CharsetName } from '../../text/source-file.ts';
import type { GaijiTable } from './gaiji.ts';
import type { Column } from './layout.ts';

/** The geta mark, which Japanese systems print for a character that they lack. */
const GETA = '〓';

export interface Encoded {
  readonly bytes: Uint8Array;
  /** The characters that had to be replaced. */
  readonly lacking: readonly string[];
  readonly cut: boolean;
}

export function isWideColumn({ item }: Column): boolean {
  return item !== undefined && isWide(item);
}

export class TextCoder {
  readonly charset: CharsetName;
  private readonly gaiji: GaijiTable;
  private readonly held = new Map<string, boolean>();

  constructor(charset: CharsetName, gaiji: GaijiTable) {
    this.charset = charset;
    this.gaiji = gaiji;
  }

  /** Without the padding. Bytes that stand for no character give U+FFFD. */
  read(bytes: Uint8Array, wide: boolean): string {
    return this.decode(bytes, wide).replace(wide ? /[ \u3000]+$/ : / +$/, '');
  }

  write(text: string, size: number, wide: boolean): Encoded {
    const lacking = [...text].filter((character) => !this.holds(character, wide));
    const substitute = this.holds(GETA, wide) ? GETA : '?';
    const kept = [...text].map((character) => (lacking.includes(character) ? substitute : character));
    const whole = kept.length;
    let encoded = this.encode(kept.join(''), wide);
    while (encoded.length > size) {
      kept.pop();
      encoded = this.encode(kept.join(''), wide);
    }
    const padding = this.encode(wide ? '\u3000' : ' ', wide);
    const bytes = Uint8Array.from(
      { length: size },
      (_, at) => encoded[at] ?? padding[(at - encoded.length) % padding.length],
    );
    return { bytes, lacking, cut: kept.length < whole };
  }

  private holds(character: string, wide: boolean): boolean {
    const key = wide ? `+${character}` : character;
    let holds = this.held.get(key);
    if (holds === undefined) {
      const back = this.decode(this.encode(character, wide), wide);
      // Twins, such as − and －, are one character that vendors gave two code points.
      holds =
        character !== '\uFFFD' && [character, twinOf(character)].some((each) => each === back || each === twinOf(back));
      this.held.set(key, holds);
    }
    return holds;
  }

  private decode(bytes: Uint8Array, wide: boolean): string {
    const { charset } = this;
    if (!isEbcdic(charset) || !hasShiftCodes(charset))
      return wide ? charactersOf(charset).decodeWide(bytes) : charsetOf(charset).decode(bytes);
    const page = ebcdicPage(charset);
    const own = (code: number): string | undefined =>
      code >= DOUBLE ? this.gaiji.characters.get(code - DOUBLE) : undefined;
    return page
      .readCodes(bytes, wide)
      .map((code) => own(code) ?? page.character(code))
      .join('');
  }

  private encode(text: string, wide: boolean): Uint8Array {
    const { charset } = this;
    if (!isEbcdic(charset) || !hasShiftCodes(charset))
      return wide ? charactersOf(charset).encodeWide(text) : charsetOf(charset).encode(text);
    const page = ebcdicPage(charset);
    const codes = [...text].flatMap((character) => {
      const own = this.gaiji.codes.get(character);
      return own === undefined ? page.toCodes(character, () => page.toCodes('?', () => 0)[0]) : [own + DOUBLE];
    });
    return page.writeCodes(codes, !wide);
  }
}

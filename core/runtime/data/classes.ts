// Class conditions on text.
import type { CharacterClass, ClassName } from '../../cobol/model/index.ts';
import { allIn } from './bytes.ts';
import type { Characters } from './characters.ts';
import { bytesInRange } from './literals.ts';

const UPPER = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const LOWER = UPPER.toLowerCase();
const MEMBERS: Readonly<Partial<Record<CharacterClass, string>>> = {
  numeric: '0123456789',
  alphabetic: `${UPPER}${LOWER} `,
  'alphabetic-upper': `${UPPER} `,
  'alphabetic-lower': `${LOWER} `,
};

/** A table of 256, marking the bytes that belong. */
export function classMembers(wanted: CharacterClass | ClassName, characters: Characters): Uint8Array {
  const table = new Uint8Array(256);
  const bytes =
    typeof wanted === 'string'
      ? characters.encode(MEMBERS[wanted] ?? '')
      : wanted.ranges.flatMap((range) => bytesInRange(range, characters));
  for (const byte of bytes) table[byte] = 1;
  return table;
}

/** Full-width letters and digits belong with their half-width forms. */
export function isWideClass(bytes: Uint8Array, members: Uint8Array, characters: Characters): boolean {
  const narrow = characters.encode(characters.decodeWide(bytes).normalize('NFKC'));
  return allIn(narrow, 0, narrow.length, members);
}

/** DBCS and KANJI: every pair of bytes is one double-byte character. */
export function isDoubleByteText(bytes: Uint8Array, characters: Characters): boolean {
  for (let at = 0; at < bytes.length; at += 2) {
    const [lead, trail] = [bytes[at], bytes[at + 1]];
    const valid = characters.ebcdic
      ? (lead === 0x40 && trail === 0x40) || (lead >= 0x41 && lead <= 0xfe && trail >= 0x41 && trail <= 0xfe)
      : !characters.doubleByte
        ? lead > 0 && trail !== undefined
        : ((lead >= 0x81 && lead <= 0x9f) || (lead >= 0xe0 && lead <= 0xfc)) &&
          trail >= 0x40 &&
          trail <= 0xfc &&
          trail !== 0x7f;
    if (!valid) return false;
  }
  return true;
}

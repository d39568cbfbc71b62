// A small bit set for each file that rules most files out of a text search, so that only the rest are read.
//
// SQLite's trigram index would miss the two-character words that Japanese is full of. Here each run of four ASCII
// characters sets one bit, as does each other character, alone and with its neighbours. So does each run of six with no
// space, since sequence numbers put every short run of digits in every file, and would hide a name such as PG0123.
// A file can hold a text only if it has all of that text's bits.

const LEAST_BYTES = 32;
const MOST_BYTES = 32_768;
const CHARACTERS_PER_BYTE = 16;
const FOUR_SPACES = 0x20202020;

const HALF_WIDTH_VOICING = /[\uFF9E\uFF9F]/;
const VOICING_MARKS = /[\u3099\u309A]/;

let foldings: Uint16Array | undefined;

/** Each UTF-16 unit without its letter case and width, so that folded text keeps its offsets. */
function foldingTable(): Uint16Array {
  if (foldings) return foldings;
  foldings = new Uint16Array(0x10000).map((_, unit) => unit);
  const ranges = [
    [0x61, 0x52f],
    [0x3000, 0x3000],
    [0xff01, 0xff9f],
    [0xffe0, 0xffe6],
  ];
  for (const [first, last] of ranges) {
    for (let unit = first; unit <= last; unit++) {
      const character = String.fromCharCode(unit);
      const folded = (unit < 0x3000 ? character : character.normalize('NFKC')).toUpperCase();
      if (folded.length === 1) foldings[unit] = folded.charCodeAt(0);
    }
  }
  // Conversions from a host write the same hyphen in all these ways.
  for (const hyphen of [0x2010, 0x2011, 0x2015, 0x2212]) foldings[hyphen] = 0x2d;
  return foldings;
}

/** The same length as `text`. */
export function foldText(text: string): string {
  const table = foldingTable();
  const units = new Uint16Array(text.length);
  for (let offset = 0; offset < text.length; offset++) units[offset] = table[text.charCodeAt(offset)];
  return Buffer.from(units.buffer).toString('utf16le');
}

/** The folded spellings of a query: ガ is one character at full width, and two at half width. */
export function spellingsOf(query: string): string[] {
  const folded = foldText(query);
  const hasVoicing = HALF_WIDTH_VOICING.test(query) || VOICING_MARKS.test(folded.normalize('NFD'));
  if (!hasVoicing) return [folded];
  const decomposed = folded.replace(/[\u30A0-\u30FF]/g, (kana) => kana.normalize('NFD'));
  const composed = folded.replace(/.[\u3099\u309A]/g, (pair) => pair.normalize('NFC'));
  return [...new Set([folded, composed, decomposed])];
}

function setBit(bits: Uint8Array, value: number): void {
  const bit = (Math.imul(value ^ (value >>> 15), 0x9e3779b1) >>> 12) & (bits.length * 8 - 1);
  bits[bit >>> 3] |= 1 << (bit & 7);
}

/** Sets the bits of `text`, which depend only on the characters in it, wherever in a file it may stand. */
function mark(text: string, bits: Uint8Array): Uint8Array {
  const table = foldingTable();
  let lastFour = 0;
  let twoBefore = 0;
  let asciiRun = 0;
  let wordRun = 0;
  let previous = 0;
  for (let offset = 0; offset < text.length; offset++) {
    const unit = table[text.charCodeAt(offset)];
    if (offset > 0 && (unit | previous) >= 0x80) setBit(bits, (previous << 16) | unit);
    previous = unit;
    if (unit >= 0x80) {
      setBit(bits, unit);
      asciiRun = wordRun = 0;
      continue;
    }
    // A run of spaces has nothing more to add after its fourth.
    if (unit === 0x20 && lastFour === FOUR_SPACES && asciiRun >= 4) continue;
    twoBefore = ((twoBefore << 8) | (lastFour >>> 24)) & 0xffff;
    lastFour = (lastFour << 8) | unit;
    wordRun = unit > 0x20 ? wordRun + 1 : 0;
    if (++asciiRun >= 4) setBit(bits, lastFour);
    if (wordRun >= 6) setBit(bits, lastFour + Math.imul(twoBefore, 0x85ebca6b));
  }
  return bits;
}

export function textSignature(text: string): Uint8Array {
  let size = LEAST_BYTES;
  while (size < MOST_BYTES && size * CHARACTERS_PER_BYTE < text.length) size *= 2;
  return mark(text, new Uint8Array(size));
}

/** A test of signatures that never rules out a file holding the query. */
export function mayContain(query: string): (signature: Uint8Array) => boolean {
  const spellings = spellingsOf(query);
  const wantedBySize = new Map<number, [position: number, byte: number][][]>();
  return (signature) => {
    let wanted = wantedBySize.get(signature.length);
    if (!wanted) {
      const marked = spellings.map((spelling) => mark(spelling, new Uint8Array(signature.length)));
      wanted = marked.map((bits) => [...bits.entries()].filter(([, byte]) => byte !== 0));
      wantedBySize.set(signature.length, wanted);
    }
    return wanted.some((bytes) => bytes.every(([position, byte]) => (signature[position] & byte) === byte));
  };
}

// PREFIXING, SUFFIXING, JOINING and DISJOINING: the Japanese compilers' ways to rename a copybook's data.
import { type Affix, nameOf } from './copy-statement.ts';
import { piecesOf, respell, slicePieces } from './make-token.ts';
import { asReplacement } from './replacing.ts';
import type { Token, TokenPiece } from './token.ts';
import { wordKey } from './words.ts';

const HYPHENS = '-\uff0d\u2212\u2010';

/** What can follow a level number when the item has no name. */
const UNNAMED =
  /^(?:FILLER|PIC|PICTURE|REDEFINES|OCCURS|VALUES?|USAGE|SIGN|BINARY|DISPLAY|PACKED-DECIMAL|COMP(?:UTATIONAL)?(?:-.)?)$/;

/** The names that follow a level number or INDEXED BY. */
function declaredNames(tokens: readonly Token[]): Set<string> {
  const names = new Set<string>();
  for (let position = 1; position < tokens.length; position++) {
    const { kind, value } = tokens[position];
    if (kind !== 'word' || UNNAMED.test(value)) continue;
    const before = tokens[position - 1];
    const earlier = position > 1 ? tokens[position - 2] : undefined;
    const followsLevel = before.kind === 'number' && (!earlier || earlier.kind === 'period');
    const isIndex = before.value === 'INDEXED' ? value !== 'BY' : before.value === 'BY' && earlier?.value === 'INDEXED';
    if (followsLevel || isIndex) names.add(value);
  }
  return names;
}

function affixPieces(affix: Token): TokenPiece[] {
  const pieces = asReplacement(affix);
  return affix.kind === 'string' ? slicePieces(pieces, affix.prefix.length + 1, affix.text.length - 1) : pieces;
}

/** The hyphen of JOINING is written nowhere, so its piece has an empty range. */
function hyphenFor(affix: Token, name: Token): TokenPiece {
  const isJapanese = /^[\u0100-\uffff]+$/.test(name.text + nameOf(affix));
  return {
    source: affix.source,
    start: affix.end,
    end: affix.end,
    text: isJapanese ? '\uff0d' : '-',
    origin: 'replacement',
  };
}

function rename(name: Token, { side, add, remove, hyphenated }: Affix): Token {
  const atStart = side === 'prefix';
  const edge = (text: string): string => (atStart ? text.slice(-1) : text.slice(0, 1));
  let [from, to] = [0, name.text.length];
  let hasHyphen = false;
  if (remove) {
    const key = wordKey(nameOf(remove));
    if (!(atStart ? name.value.startsWith(key) : name.value.endsWith(key)) || key.length >= to) return name;
    hasHyphen = !HYPHENS.includes(edge(key));
    if (hasHyphen && !HYPHENS.includes(name.text[atStart ? key.length : to - key.length - 1])) return name;
    const keepsHyphen = add !== undefined && !HYPHENS.includes(edge(nameOf(add)));
    const cut = key.length + (hasHyphen && !keepsHyphen ? 1 : 0);
    if (atStart) from = cut;
    else to -= cut;
  }
  const kept = slicePieces(piecesOf(name), from, to);
  const added = add ? affixPieces(add) : [];
  const hyphen = add && hyphenated && !hasHyphen && !HYPHENS.includes(edge(nameOf(add))) ? [hyphenFor(add, name)] : [];
  const pieces = atStart ? [...added, ...hyphen, ...kept] : [...kept, ...hyphen, ...added];
  const text = pieces.map((piece) => piece.text).join('');
  const renamed = respell(name, 'word', text, wordKey(text));
  renamed.pieces = pieces;
  return renamed;
}

/** Renames what the text declares, and its references to those names. DISJOINING renames any word with the affix. */
export function applyAffixes(tokens: readonly Token[], affixes: readonly Affix[]): readonly Token[] {
  if (affixes.length === 0) return tokens;
  const names = declaredNames(tokens);
  return tokens.map((token) => {
    if (token.kind !== 'word') return token;
    const isDeclared = names.has(token.value);
    return affixes.reduce((name, affix) => (isDeclared || affix.remove ? rename(name, affix) : name), token);
  });
}

// Splits pictures into text words for matching, and joins words and pictures again after replacement.
import { MAX_WORD_LENGTH } from './limits.ts';
import { copyToken, isSymbol, isWord, piecesOf, respell, slicePieces } from './make-token.ts';
import type { Token, TokenKind } from './token.ts';
import { wordKey } from './words.ts';

const PICTURE_WORD = /[\w$#@\u0080-\uffff][\w$#@\u0080-\uffff-]*|\*\*|\S/g;
const NUMBER = /^[+-]?(?:\d+|\d*[.,]\d+)$/;

/** Parentheses and colons separate text words even in a picture, which is what lets `X(:N:)` be replaced. */
export function splitPicture(picture: Token): Token[] {
  return [...picture.text.matchAll(PICTURE_WORD)].map(({ 0: text, index }) => {
    const kind = /^\d+$/.test(text) ? 'number' : /^[\w$#@\u0080-\uffff]/.test(text) ? 'word' : 'symbol';
    const word = respell(picture, kind, text, wordKey(text));
    word.spaced = index === 0 && picture.spaced;
    if (picture.pieces) word.pieces = slicePieces(picture.pieces, index, index + text.length);
    else {
      word.start = picture.start + index;
      word.end = word.start + text.length;
    }
    return word;
  });
}

function joinTokens(tokens: readonly Token[], from: number, to: number, isPicture: boolean): Token {
  const parts = tokens.slice(from, to);
  const first = parts[0];
  const last = parts[parts.length - 1];
  const text = parts.reduce((spelling, part) => spelling + part.text, '');
  const kind: TokenKind = isPicture ? 'picture' : NUMBER.test(text) ? 'number' : 'word';
  const joined = respell(first, kind, text, kind === 'number' ? text.replace(',', '.') : wordKey(text));
  if (last.source === first.source && last.end > first.end) joined.end = last.end;
  if (parts.some((part) => part.pieces)) joined.pieces = parts.flatMap(piecesOf);
  return joined;
}

function isWordPart(token: Token): boolean {
  return token.kind === 'word' || token.kind === 'number' || isSymbol(token, '-');
}

function expectsPicture(output: readonly Token[]): boolean {
  const keyword = isWord(output.at(-1), 'IS') ? output.at(-2) : output.at(-1);
  return isWord(keyword, 'PIC') || isWord(keyword, 'PICTURE');
}

function pictureEnd(tokens: readonly Token[], from: number): number {
  let end = from + 1;
  for (let open = false; end < tokens.length && (open || !tokens[end].spaced); end++) {
    if (open && tokens[end].kind === 'period') break;
    if (tokens[end].kind === 'symbol') open = tokens[end].value === '(' || (open && tokens[end].value !== ')');
  }
  const last = tokens[end - 1];
  return end > from + 1 && (last.kind === 'period' || isSymbol(last, ';')) ? end - 1 : end;
}

function wordEnd(tokens: readonly Token[], from: number): number {
  if (!isWordPart(tokens[from])) return from + 1;
  if (tokens[from].kind === 'symbol' && tokens[from + 1]?.kind !== 'number') return from + 1;
  let end = from + 1;
  let length = tokens[from].text.length;
  let replaced = tokens[from].pieces !== undefined;
  for (; end < tokens.length && !tokens[end].spaced && isWordPart(tokens[end]) && length < MAX_WORD_LENGTH; end++) {
    length += tokens[end].text.length;
    replaced ||= tokens[end].pieces !== undefined;
  }
  return replaced ? end : from + 1;
}

/** Makes tokens of text words again: what now stands side by side with no separator is one word or picture. */
export function rejoin(words: readonly Token[]): Token[] {
  const output: Token[] = [];
  let inExec = false;
  let separated = false;
  for (let position = 0; position < words.length;) {
    let token = words[position];
    const mayBePicture = !inExec && token.kind !== 'period' && token.kind !== 'string' && token.kind !== 'missing';
    const isPicture = mayBePicture && expectsPicture(output) && !isWord(token, 'IS') && !isWord(token, 'SYMBOL');
    const end = isPicture ? pictureEnd(words, position) : wordEnd(words, position);
    if (end > position + 1 || (isPicture && token.kind !== 'picture'))
      token = joinTokens(words, position, end, isPicture);
    position = end;
    if (!inExec && token.pieces && (isSymbol(token, ',') || isSymbol(token, ';'))) {
      separated = true;
      continue;
    }
    if ((separated && !token.spaced) || (inExec && token.kind === 'period' && token.pieces)) {
      const adjusted = copyToken(token);
      adjusted.spaced ||= separated;
      if (inExec && token.kind === 'period') adjusted.kind = 'symbol';
      token = adjusted;
    }
    separated = false;
    if (isWord(token, inExec ? 'END-EXEC' : 'EXEC')) inExec = !inExec;
    output.push(token);
  }
  return output;
}

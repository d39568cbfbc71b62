// Carries out REPLACING and REPLACE: matches text words, and puts new ones in their place.
import type { Replacement } from './copy-statement.ts';
import { MAX_TOKENS, MAX_WORD_LENGTH } from './limits.ts';
import { copyToken, piecesOf, respell, slicePieces } from './make-token.ts';
import { rejoin, splitPicture } from './rejoin.ts';
import type { Token, TokenPiece } from './token.ts';
import { wordKey } from './words.ts';

/** What a program has left to spend. It goes below zero when a limit is passed. */
export interface ReplacementBudget {
  steps: number;
}

interface Rule extends Replacement {
  /** For LEADING and TRAILING, the part of a word to look for. */
  readonly key: string;
  /** For each token of `by`, where it is written. */
  readonly byPieces: readonly (readonly TokenPiece[])[];
}

/** Separator commas and semicolons count as spaces in matching. */
function isSeparator(token: Token): boolean {
  return token.kind === 'symbol' && (token.value === ',' || token.value === ';');
}

export function asReplacement(token: Token): TokenPiece[] {
  return piecesOf(token).map((piece) => ({ ...piece, origin: 'replacement' }));
}

function toRule({ part, pattern, by }: Replacement): Rule {
  const words = pattern.flatMap((token) => (token.kind === 'picture' ? splitPicture(token) : token));
  const key = wordKey(pattern.map((token) => (token.kind === 'string' ? token.value : token.text)).join(''));
  return { part, pattern: words.filter((word) => !isSeparator(word)), by, key, byPieces: by.map(asReplacement) };
}

function sameWord(left: Token, right: Token): boolean {
  return (
    left.value === right.value && left.prefix === right.prefix && (left.kind === 'string') === (right.kind === 'string')
  );
}

/** The position after the words that match, or -1. */
function matchEnd(
  { part, pattern, key }: Rule,
  words: readonly Token[],
  from: number,
  budget: ReplacementBudget,
): number {
  budget.steps--;
  if (part !== 'whole') {
    const { kind, value } = words[from];
    return kind === 'word' && (part === 'leading' ? value.startsWith(key) : value.endsWith(key)) ? from + 1 : -1;
  }
  let position = from;
  for (const expected of pattern) {
    while (position > from && position < words.length && isSeparator(words[position])) position++;
    if (position === words.length || !sameWord(words[position], expected)) return -1;
    position++;
    budget.steps--;
  }
  return position > from ? position : -1;
}

function replacePart({ part, key, by, byPieces }: Rule, word: Token): Token[] {
  const [from, to] = part === 'leading' ? [key.length, word.text.length] : [0, word.text.length - key.length];
  const kept = slicePieces(piecesOf(word), from, to);
  const added = byPieces.flatMap((pieces, index) =>
    by[index].kind === 'string' ? slicePieces(pieces, 1, by[index].text.length - 1) : pieces,
  );
  const pieces = part === 'leading' ? [...added, ...kept] : [...kept, ...added];
  const text = pieces.map((piece) => piece.text).join('');
  if (text === '') return [];
  if (text.length > MAX_WORD_LENGTH) return [word];
  const replaced = respell(word, /^\d+$/.test(text) ? 'number' : 'word', text, wordKey(text));
  replaced.pieces = pieces;
  return [replaced];
}

function replaceWhole({ by, byPieces }: Rule, first: Token, last: Token): Token[] {
  return by.map((token, index) => {
    const replaced = respell(first, token.kind, token.text, token.value);
    replaced.prefix = token.prefix;
    replaced.pieces = byPieces[index];
    if (last.source === first.source && last.end > first.end) replaced.end = last.end;
    if (index > 0) {
      replaced.spaced = token.spaced;
      replaced.inAreaA = token.inAreaA;
    }
    return replaced;
  });
}

/** Cuts up only the pictures that a rule could reach into. */
function textWords(tokens: readonly Token[], rules: readonly Rule[]): Token[] {
  const sought = [...new Set(rules.flatMap((rule) => rule.pattern.map((word) => word.value)))];
  const words: Token[] = [];
  for (const token of tokens) {
    const splits =
      token.kind === 'picture' && (sought.length > 50 || sought.some((word) => token.value.includes(word)));
    if (!splits) words.push(token);
    else for (const word of splitPicture(token)) words.push(word);
  }
  return words;
}

/** At each text word the first rule that matches wins, and what it puts there is not looked at again. */
export function applyReplacements(
  tokens: readonly Token[],
  replacements: readonly Replacement[],
  budget: ReplacementBudget,
): readonly Token[] {
  if (replacements.length === 0) return tokens;
  const rules = replacements.map(toRule);
  const words = textWords(tokens, rules);
  const output: Token[] = [];
  let changed = false;
  /** A word that follows deleted text takes over the separator that came before that text. */
  let owesSpace = false;
  budget.steps -= rules.length;
  for (let position = 0; position < words.length;) {
    if (output.length > MAX_TOKENS) budget.steps = -1;
    if (budget.steps < 0) return tokens;
    const word = words[position];
    let end = -1;
    let tried = 0;
    while (end < 0 && tried < rules.length) end = matchEnd(rules[tried++], words, position, budget);
    const written = output.length;
    if (end < 0) output.push(word);
    else {
      const rule = rules[tried - 1];
      const replaced = rule.part === 'whole' ? replaceWhole(rule, word, words[end - 1]) : replacePart(rule, word);
      for (const token of replaced) output.push(token);
      changed = true;
    }
    if (output.length === written) {
      owesSpace ||= word.spaced;
      // Marks the word before as changed, so that it joins what now follows it.
      if (!owesSpace && written > 0)
        output[written - 1] = { ...output[written - 1], pieces: piecesOf(output[written - 1]) };
    } else if (owesSpace) {
      const spaced = copyToken(output[written]);
      spaced.spaced = true;
      output[written] = spaced;
      owesSpace = false;
    }
    position = Math.max(end, position + 1);
  }
  return changed ? rejoin(output) : tokens;
}

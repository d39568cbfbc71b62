// Makes a copybook that is written for REPLACING readable on its own, by taking `:TAG:-NAME` for one word.
import type { Token } from '../model/index.ts';
import { respell, isSymbol } from '../source/make-token.ts';
import { wordKey } from '../source/words.ts';

function isTag(tokens: readonly Token[], position: number): boolean {
  const [open, name, close] = [tokens[position], tokens.at(position + 1), tokens.at(position + 2)];
  if (name?.kind !== 'word' || !close || name.spaced || close.spaced) return false;
  if (isSymbol(open, ':')) return isSymbol(close, ':');
  // Parentheses are a tag only where they cannot be a subscript: with more of the word straight after them.
  const after = tokens.at(position + 3);
  return isSymbol(open, '(') && isSymbol(close, ')') && after !== undefined && continuesWord(after);
}

function continuesWord(token: Token): boolean {
  return !token.spaced && (token.kind === 'word' || token.kind === 'number' || isSymbol(token, '-'));
}

export function joinPlaceholders(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  for (let position = 0; position < tokens.length;) {
    if (!isTag(tokens, position)) {
      joined.push(tokens[position++]);
      continue;
    }
    const parts: Token[] = [];
    while (!(parts[0] ?? tokens[position]).spaced && isWordPart(joined.at(-1))) {
      parts.unshift(...joined.splice(-1));
    }
    do {
      const length = isTag(tokens, position) ? 3 : 1;
      parts.push(...tokens.slice(position, position + length));
      position += length;
    } while (continuesWord(tokens[position]) || (!tokens[position].spaced && isTag(tokens, position)));
    const text = parts.map((part) => part.text).join('');
    joined.push({ ...respell(parts[0], 'word', text, wordKey(text)), end: parts[parts.length - 1].end });
  }
  return joined;
}

function isWordPart(token: Token | undefined): boolean {
  return token !== undefined && (token.kind === 'word' || isSymbol(token, '-'));
}

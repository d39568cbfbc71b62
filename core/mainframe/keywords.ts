// The `VERB KEYWORD(value)` commands of IDCAMS, TSO and the CICS definition utility.
import { type Card, spanning, withoutSequence } from './card-image.ts';
import { unquote } from './operands.ts';

export interface Keyword {
  /** In upper case unless it was quoted. Empty for parentheses that follow no word. */
  readonly word: string;
  /** What stands between the parentheses after the word, as written. */
  readonly text: string | undefined;
  readonly items: readonly Keyword[];
}

const MAX_DEPTH = 50;

export function parseKeywords(text: string): Keyword[] {
  const token = /'(?:[^']|'')*'|[()]|[^\s,()]+/g;
  const list = (depth: number): { items: Keyword[]; end: number } => {
    const items: Keyword[] = [];
    for (let match = token.exec(text); match; match = token.exec(text)) {
      const [spelling] = match;
      if (spelling === ')') {
        if (depth > 0) return { items, end: match.index };
      } else if (spelling === '(' && depth < MAX_DEPTH) {
        const inner = list(depth + 1);
        const word = items.at(-1)?.text === undefined ? (items.pop()?.word ?? '') : '';
        items.push({ word, text: text.slice(match.index + 1, inner.end).trim(), items: inner.items });
      } else {
        const word = spelling.startsWith("'") ? unquote(spelling) : spelling.toUpperCase();
        items.push({ word, text: undefined, items: [] });
      }
    }
    // A failed match rewinds the pattern, and the enclosing lists must see the end too.
    token.lastIndex = text.length;
    return { items, end: text.length };
  };
  return list(0).items;
}

/** The first keyword with one of these spellings. */
export function keywordOf(keywords: readonly Keyword[], ...spellings: string[]): Keyword | undefined {
  return keywords.find((keyword) => spellings.includes(keyword.word));
}

/** The first value of a keyword. `LIBRARY(MEMBER)` stays in one piece. */
export function valueOf(keywords: readonly Keyword[], ...spellings: string[]): string | undefined {
  const value = keywordOf(keywords, ...spellings)?.items.at(0);
  return value?.text === undefined ? value?.word : `${value.word}(${value.text.toUpperCase()})`;
}

/** Joins lines that end in `-` or `+` into whole commands, and drops comments. */
export function joinCommands(cards: readonly Card[]): Card[] {
  const commands: Card[] = [];
  let pending: Card | undefined;
  let inComment = false;
  let glued = false;
  for (const card of cards) {
    const whole: string = (inComment ? '/*' : '') + withoutSequence(card.text);
    const [code, ...opened] = whole.replace(/\/\*.*?\*\//g, ' ').split('/*');
    // A comment reaches the next line only through a continuation mark.
    inComment = opened.length > 0 && /[-+]$/.test(whole.trimEnd());
    const line = code.trim();
    const continued = /[-+]$/.test(line);
    const text = continued ? line.slice(0, -1) : line;
    pending = pending
      ? { text: pending.text + (glued ? '' : ' ') + text, location: spanning(pending.location, card.location) }
      : { text, location: card.location };
    glued = line.endsWith('+');
    if (continued || inComment) continue;
    if (pending.text.trim()) commands.push(pending);
    pending = undefined;
  }
  return pending?.text.trim() ? [...commands, pending] : commands;
}

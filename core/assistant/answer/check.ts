// Turns a model's Markdown into a document, checking each citation and each name on the way.
import { Lexer, type MarkedToken, type Token } from 'marked';
import { type Block, type Document, type Span, spansOf } from './document.ts';
import type { Evidence } from './evidence.ts';

/** `[FILE:12]`, `[FILE:12-20]` or `[FILE:12, FILE:30]`; without brackets, the file must have an extension. */
const CITATIONS = /\[([^[\]\n]{1,200}:\d[^[\]\n]{0,200})\]|([\w#@$-]{1,64}\.[A-Za-z]{2,5}:\d+(?:[-–]\d+)?)/g;
const ONE_CITATION = /^(?:(.+):)?L?(\d+)(?:\s*[-–〜]\s*L?(\d+))?$/;

/** Outside code spans, only capitals joined by hyphens, or ending in digits as program names do, look like COBOL names. */
const NAME_IN_PROSE = /(?<![A-Za-z\d-])((?=[\d-]*[A-Z])[A-Z\d]+(?:-[A-Z\d]+)+|[A-Z]{3,}\d{2,}[A-Z\d]*)(?![A-Za-z\d])/;
const NAME_IN_CODE = /(?<![\p{L}\d(-])(?=[\d-]*\p{L})[\p{L}\d][\p{L}\d－−-]{2,}/gu;

/** Terms of the trade, and PICTURE strings, that look like names. */
const NOT_NAMES =
  /^(COBOL-\d+|UTF-\d+|[ES]C?\d[\dA-F]{2}|U\d{4}|[SVPXNZAB9]+|Y+-?M+-?D+|ISO-?\d+|IBM-?\d+|DB2|SQL|JCL|CICS|VSAM)$/i;

function citationsIn(written: string, evidence: Evidence): Span[] {
  let file = '';
  return written.split(/\s*[,;、]\s*/).map((part): Span => {
    const [, named, line, endLine] = ONE_CITATION.exec(part.trim()) ?? [];
    file = named ?? file;
    const location = line ? evidence.confirm(file, Number(line), Number(endLine ?? line)) : undefined;
    const text = named || !line ? part : `${file}:${part}`;
    return location ? { kind: 'citation', text, location } : { kind: 'bad-citation', text };
  });
}

function isInvented(name: string, evidence: Evidence): boolean {
  return !evidence.knows(name) && !NOT_NAMES.test(name);
}

function namesIn(text: string, kind: 'text' | 'strong', evidence: Evidence): Span[] {
  const pieces = text.split(NAME_IN_PROSE).map((piece, position): Span => {
    return { kind: position % 2 === 1 && isInvented(piece, evidence) ? 'unknown-name' : kind, text: piece };
  });
  return pieces.filter((piece) => piece.text !== '');
}

function prose(text: string, kind: 'text' | 'strong', evidence: Evidence): Span[] {
  const spans: Span[] = [];
  let from = 0;
  for (const match of text.matchAll(CITATIONS)) {
    spans.push(
      ...namesIn(text.slice(from, match.index), kind, evidence),
      ...citationsIn(match[1] ?? match[2], evidence),
    );
    from = match.index + match[0].length;
  }
  return [...spans, ...namesIn(text.slice(from), kind, evidence)];
}

function codeSpan(text: string, evidence: Evidence): Span[] {
  if (/^\[?[^\s"'()]+\.\w+:\d[\d-]*\]?$/.test(text)) return citationsIn(text.replace(/^\[|\]$/g, ''), evidence);
  const names = text.replace(/"[^"]*"|'[^']*'/g, ' ').match(NAME_IN_CODE) ?? [];
  return [{ kind: names.some((name) => isInvented(name, evidence)) ? 'unknown-name' : 'code', text }];
}

function isKnownToken(token: Token): token is MarkedToken {
  return typeof token.type === 'string';
}

/** Links and images keep only their words, and HTML stays as the characters that were typed. */
function inline(tokens: readonly Token[], evidence: Evidence, kind: 'text' | 'strong' = 'text'): Span[] {
  const spans: Span[] = [];
  // The lexer splits text at brackets and escapes, so runs of it are joined before citations are looked for.
  let run = '';
  const add = (next: readonly Span[]): void => {
    spans.push(...prose(run, kind, evidence), ...next);
    run = '';
  };
  for (const token of tokens.filter(isKnownToken)) {
    if (token.type === 'codespan') add(codeSpan(token.text, evidence));
    else if (token.type === 'strong') add(inline(token.tokens, evidence, 'strong'));
    else if ('tokens' in token && token.tokens) add(inline(token.tokens, evidence, kind));
    else run += 'text' in token ? token.text : ' ';
  }
  add([]);
  return spans;
}

function blocks(tokens: readonly Token[], evidence: Evidence, depth: number | undefined): Block[] {
  const holder = depth === undefined ? ({ kind: 'paragraph', depth: 0 } as const) : ({ kind: 'item', depth } as const);
  return tokens.filter(isKnownToken).flatMap((token): Block[] => {
    switch (token.type) {
      case 'heading':
        return [{ kind: 'heading', depth: 0, spans: inline(token.tokens, evidence) }];
      case 'code':
        return [{ kind: 'listing', depth: 0, spans: namesIn(token.text, 'text', evidence) }];
      case 'list':
        return token.items.flatMap((item) => blocks(item.tokens, evidence, depth === undefined ? 0 : depth + 1));
      case 'blockquote':
        return blocks(token.tokens, evidence, depth);
      case 'table':
        return [token.header, ...token.rows].map((row) => {
          const cells = row.map((cell, position) => [position > 0 ? ' | ' : '', inline(cell.tokens, evidence)]);
          return { kind: 'item', depth: depth ?? 0, spans: spansOf(cells) };
        });
      case 'space':
      case 'hr':
      case 'def':
        return [];
      default:
        return [{ ...holder, spans: inline([token], evidence) }];
    }
  });
}

export function checkAnswer(markdown: string, evidence: Evidence): Document {
  return blocks(Lexer.lex(markdown), evidence, undefined);
}

// Estimates token counts. Each model has its own tokenizer, so the estimate leans high.
import type { ModelRequest } from './adapter.ts';

/** For a message's role and separators. */
const MESSAGE_OVERHEAD = 8;

const PIECES = /([A-Z]+(?![a-z]))|([A-Z]?[a-z]+)|(\d+)|( +)|([\u3040-\u30ff])|([^\0-\x7f])|[^]/gu;

export function estimateTokens(text: string): number {
  let tokens = 0;
  for (const [piece, capitals, word, digits, spaces, kana, other] of text.matchAll(PIECES)) {
    // COBOL's names are abbreviations in capitals, which tokenizers cut much finer than prose.
    if (capitals) tokens += Math.ceil(piece.length / 2.5);
    else if (word) tokens += Math.ceil(piece.length / 5);
    else if (digits) tokens += Math.ceil(piece.length / 2);
    else if (spaces) tokens += piece.length === 1 ? 0.1 : Math.ceil(piece.length / 16);
    else tokens += kana ? 1.2 : other ? 2 : 1;
  }
  return Math.ceil(tokens);
}

export function requestTokens({ messages, tools, schema }: Omit<ModelRequest, 'maxReplyTokens'>): number {
  const extras = messages.flatMap((message) => ('toolCalls' in message ? [message.toolCalls] : []));
  const structured = [tools, schema, ...extras].reduce(
    (sum, part) => sum + (part ? estimateTokens(JSON.stringify(part)) : 0),
    0,
  );
  return messages.reduce((sum, { content }) => sum + MESSAGE_OVERHEAD + estimateTokens(content), structured);
}

/** The leading lines that fit. A last line says how many were left out. */
export function fitLines(lines: readonly string[], tokens: number): string {
  const NOTE_TOKENS = 12;
  let left = tokens - NOTE_TOKENS;
  const end = lines.findIndex((line) => (left -= estimateTokens(line) + 1) < 0);
  return (end < 0 ? lines : [...lines.slice(0, end), `[${lines.length - end} more lines left out]`]).join('\n');
}

/** Consecutive lines in groups that each fit. A line that is too long on its own gets a group to itself. */
export function groupLines(lines: readonly string[], tokens: number): string[][] {
  const groups: string[][] = [];
  let left = 0;
  for (const line of lines) {
    const cost = estimateTokens(line) + 1;
    if (cost > left) {
      groups.push([]);
      left = tokens;
    }
    groups[groups.length - 1].push(line);
    left -= cost;
  }
  return groups;
}

// Comma-separated operands, as JCL, assembler macros and sort statements all write them.

export interface Operands {
  readonly positional: readonly string[];
  /** By keyword in upper case. Values keep their quotes and parentheses. */
  readonly keywords: ReadonlyMap<string, string>;
}

/** Splits at the commas that lie outside quotes and parentheses. */
export function splitOperands(text: string): string[] {
  if (!text.includes(',')) return text === '' ? [] : [text];
  const operands: string[] = [];
  let start = 0;
  let depth = 0;
  let quoted = false;
  for (let position = 0; position < text.length; position++) {
    const character = text[position];
    if (character === "'") quoted = !quoted;
    if (quoted) continue;
    if (character === '(') depth++;
    else if (character === ')') depth--;
    else if (character === ',' && depth <= 0) {
      operands.push(text.slice(start, position));
      start = position + 1;
    }
  }
  operands.push(text.slice(start));
  return operands;
}

export function parseOperands(text: string): Operands {
  const positional: string[] = [];
  const keywords = new Map<string, string>();
  for (const operand of splitOperands(text)) {
    const keyword = /^[\w@#$\\¥.]+(?==)/.exec(operand)?.[0];
    if (keyword) keywords.set(keyword.toUpperCase(), operand.slice(keyword.length + 1));
    else positional.push(operand);
  }
  return { positional, keywords };
}

export function withoutParentheses(value: string): string {
  return value.startsWith('(') && value.endsWith(')') ? value.slice(1, -1) : value;
}

/** The members of `(A,B)`, or of a lone `A`. */
export function sublist(value: string | undefined): string[] {
  return splitOperands(withoutParentheses(value ?? ''));
}

export function unquote(value: string): string {
  return value.length > 1 && value.startsWith("'") && value.endsWith("'")
    ? value.slice(1, -1).replaceAll("''", "'")
    : value;
}

export function wholeNumber(value: string | undefined): number | undefined {
  return value !== undefined && /^\d{1,9}$/.test(value) ? Number(value) : undefined;
}

/** Reads an operand field up to its first blank outside quotes, and says whether a quote is left open. */
export function operandField(text: string, startsQuoted: boolean): { readonly text: string; readonly quoted: boolean } {
  let quoted = startsQuoted;
  for (let position = 0; position < text.length; position++) {
    const character = text[position];
    if (character === "'") quoted = !quoted;
    else if (!quoted && (character <= ' ' || character > '~') && /\s/.test(character))
      return { text: text.slice(0, position), quoted };
  }
  return { text, quoted };
}

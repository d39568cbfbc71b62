// Proves that two versions of a source file bind to the same programs, apart from names.
import type { Compilation, NamedSymbol, Token } from '../../cobol/model/index.ts';

/** Where a node is written, and what is said about it, are no part of what it means. */
const UNCOMPARED = new Set(['first', 'last', 'terminator', 'compilation', 'reason']);

type Node = Readonly<Record<string, unknown>>;

function isNode(value: unknown): value is Node {
  return typeof value === 'object' && value !== null;
}

function isToken(node: Node): boolean {
  return 'inAreaA' in node;
}

/** A name that its symbol's tokens stand for. An undeclared item and a program are known by their names alone. */
function isRenamable(node: Node): boolean {
  if ('target' in node) return node.target !== undefined;
  return node.nameToken !== undefined && node.undeclared !== true && !('compilation' in node);
}

/** Walks two graphs side by side. Gives the one-to-one pairing of their nodes, if they have the same shape and values. */
function pairUp(before: unknown, after: unknown): Map<Node, Node> | undefined {
  const pairs = new Map<Node, Node>();
  const paired = new Set<Node>();
  const pending: [unknown, unknown][] = [[before, after]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [one, other] = next;
    if (!isNode(one) || !isNode(other)) {
      if (one !== other) return undefined;
    } else if (isToken(one) || isToken(other)) {
      if (isToken(one) !== isToken(other)) return undefined;
    } else if (Array.isArray(one) && Array.isArray(other)) {
      if (one.length !== other.length) return undefined;
      one.forEach((element, position) => pending.push([element, other[position]]));
    } else if (pairs.has(one) || paired.has(other)) {
      if (pairs.get(one) !== other) return undefined;
    } else {
      pairs.set(one, other);
      paired.add(other);
      for (const key of new Set([...Object.keys(one), ...Object.keys(other)])) {
        if (!UNCOMPARED.has(key) && !(key === 'name' && isRenamable(one))) pending.push([one[key], other[key]]);
      }
    }
  }
  return pairs;
}

/** A scope terminator only shapes the statements, and their shape is compared by itself. */
function meaningfulTokens({ tokens, programs }: Compilation): Token[] {
  const terminators = new Set(programs.flatMap(({ statements }) => statements.map(({ terminator }) => terminator)));
  return tokens.filter((token) => !terminators.has(token));
}

/** The marks around a COBOL literal mean nothing, but in SQL they tell a string from a name. */
function sqlQuotes({ programs }: Compilation): string {
  const statements = programs.flatMap((program) => [...program.dataDivisionExecs, ...program.statements]);
  const parts = statements.flatMap((statement) => (statement.kind === 'exec-sql' ? statement.parts : []));
  return parts.map(({ token }) => (token.kind === 'string' ? token.text.at(-1) : '')).join('');
}

export interface Proof {
  /** The symbols whose names differ, of both versions. */
  readonly renamed: ReadonlySet<NamedSymbol>;
}

/**
 * Both the bound programs and their words must agree. The binder settles what each name and phrase belongs to, and the
 * words cover whatever the binder reads past, such as BLOCK CONTAINS or a statement that it has no model for.
 */
export function proveSame(before: Compilation, after: Compilation): Proof | undefined {
  const [oldTokens, newTokens] = [meaningfulTokens(before), meaningfulTokens(after)];
  const options = ({ compilerOptions }: Compilation): unknown => [...compilerOptions];
  if (oldTokens.length !== newTokens.length || !pairUp(options(before), options(after))) return undefined;
  if (sqlQuotes(before) !== sqlQuotes(after)) return undefined;

  const [oldSymbols, newSymbols] = [before, after].map(
    ({ mentions }) => new Map(mentions.map(({ token, symbol }) => [token, symbol])),
  );
  const named: [NamedSymbol[], NamedSymbol[]] = [[], []];
  const renamed = new Set<NamedSymbol>();
  for (const [position, token] of oldTokens.entries()) {
    const counterpart = newTokens[position];
    const [symbol, other] = [oldSymbols.get(token), newSymbols.get(counterpart)];
    const same =
      token.kind === counterpart.kind && token.value === counterpart.value && token.prefix === counterpart.prefix;
    if (symbol && other) {
      named[0].push(symbol);
      named[1].push(other);
      if (!same) renamed.add(symbol).add(other);
    } else if (symbol || other || !same) {
      return undefined;
    }
  }
  const whole = ({ programs, items, files }: Compilation, symbols: NamedSymbol[]): unknown => [
    programs,
    items,
    files,
    symbols,
  ];
  return pairUp(whole(before, named[0]), whole(after, named[1])) && { renamed };
}

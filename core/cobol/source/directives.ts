// Compiler directives: option cards, and conditional compilation with >>IF, >>EVALUATE and $IF.
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { Replacement } from './copy-statement.ts';
import { diagnosticAt, respell } from './make-token.ts';
import type { Token } from './token.ts';

const OPTION = /([\w-]+)\s*(?:\(((?:[^()]|\([^()]*\))*)\)|"([^"]*)"|'([^']*)')?/g;
const WORD = /"[^"]*"|'[^']*'|[<>=]+|[()]|[^\s<>=()"']+/g;
const NOISE = new Set(['IS', 'THAN', 'TO', 'AS', 'CONSTANT', 'OVERRIDE']);
const RELATIONS: Readonly<Record<string, string>> = { EQUAL: '=', EQUALS: '=', GREATER: '>', LESS: '<' };

type Value = string | number | undefined;

interface Branching {
  readonly directive: Token;
  /** The subject of >>EVALUATE. */
  readonly subject: readonly string[];
  active: boolean;
  taken: boolean;
}

function wordsOf(text: string): string[] {
  return (text.match(WORD) ?? [])
    .map((word) => (/^["']/.test(word) ? word : word.toUpperCase()))
    .filter((word) => !NOISE.has(word));
}

function splitAt(words: readonly string[], operator: string): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const word of words) {
    depth += word === '(' ? 1 : word === ')' ? -1 : 0;
    if (word === operator && depth === 0) parts.push([]);
    else parts[parts.length - 1].push(word);
  }
  return parts;
}

export class Directives {
  readonly options = new Map<string, string>();
  /** The names that >>DEFINE CONSTANT and $SET CONSTANT make stand for literals in the program. */
  readonly constants = new Map<string, Replacement>();
  /** Whether text is being compiled, rather than passed over by a condition. */
  active = true;
  private readonly variables = new Map<string, Value>();
  private readonly branchings: Branching[] = [];
  private readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    this.diagnostics = diagnostics;
  }

  follow(directive: Token): void {
    const [, keyword = '', rest = ''] = /^(?:>>|\$)?\s*(\S+)\s*(.*)/s.exec(directive.text.slice(0, 500)) ?? [];
    const name = keyword.toUpperCase();
    const words = wordsOf(rest);
    if (this.branch(directive, name, words) || !this.active) return;
    if (name === 'DEFINE' || (name === 'SET' && /^CONSTANT\s/i.test(rest))) {
      const [variable, value = 'OFF'] = words.filter((word) => word !== '(');
      this.variables.set(variable, value === 'OFF' || value === 'PARAMETER' ? undefined : this.valueOf(value));
      if (/^CONSTANT\s/i.test(rest)) this.defineConstant(directive, variable);
    } else if (['CBL', 'PROCESS', '@OPTIONS', 'SET'].includes(name)) {
      for (const [, option, ...values] of rest.toUpperCase().matchAll(OPTION)) {
        this.options.set(option, values.find((value) => value !== undefined) ?? '');
      }
    }
  }

  finish(): void {
    for (const { directive } of this.branchings.slice(0, 10)) this.reportUnpaired(directive);
  }

  private defineConstant(directive: Token, name: string): void {
    const value = this.variables.get(name);
    if (value === undefined) return;
    const by =
      typeof value === 'string'
        ? respell(directive, 'string', `"${value}"`, value)
        : respell(directive, 'number', String(value), String(value));
    this.constants.set(name, { part: 'whole', pattern: [respell(directive, 'word', name, name)], by: [by] });
  }

  private branch(directive: Token, name: string, words: readonly string[]): boolean {
    const open = this.branchings.at(-1);
    if (name === 'IF' || name === 'EVALUATE') {
      const active = this.active && name === 'IF' && this.holds(words, directive);
      this.branchings.push({ directive, subject: words, active, taken: active || !this.active });
    } else if (!['ELSE', 'ELIF', 'ELSE-IF', 'WHEN', 'END', 'END-IF', 'END-EVALUATE'].includes(name)) return false;
    else if (!open) this.reportUnpaired(directive);
    else if (name.startsWith('END')) this.branchings.pop();
    else {
      const isOther = name === 'ELSE' || words[0] === 'OTHER';
      const condition = name === 'WHEN' ? whenCondition(open.subject, words) : words;
      open.active = !open.taken && (isOther || this.holds(condition, directive));
      open.taken ||= open.active;
    }
    this.active = this.branchings.at(-1)?.active ?? true;
    return true;
  }

  private reportUnpaired(directive: Token): void {
    this.diagnostics.push(
      diagnosticAt(directive, 'error', 'unpaired-directive', {
        en: 'This conditional directive has no matching start or end.',
        ja: 'この条件付き翻訳の指示には、対応する開始または終了がありません。',
      }),
    );
  }

  private valueOf(word: string): Value {
    if (/^["']/.test(word)) return word.slice(1, -1);
    return /^[+-]?\d+(\.\d+)?$/.test(word) ? Number(word) : this.variables.get(word);
  }

  private holds(words: readonly string[], directive: Token): boolean {
    const text = words
      .join(' ')
      .replace(/(GREATER|LESS|[<>]) OR (?:EQUAL|=)/g, (_, side: string) => `${RELATIONS[side] ?? side}=`);
    // Boolean literals read as the numbers that they are.
    const tidy = wordsOf(text.replace(/\bB ["']([01])["']/g, '$1'));
    return splitAt(tidy, 'OR').some((term) =>
      splitAt(term, 'AND').every((factor) => this.simpleHolds(factor, directive)),
    );
  }

  private simpleHolds(words: readonly string[], directive: Token): boolean {
    if (words[0] === '(' && words.at(-1) === ')') return this.holds(words.slice(1, -1), directive);
    const not = words[0] === 'NOT' ? 0 : words[1] === 'NOT' ? 1 : -1;
    if (not >= 0) return !this.simpleHolds(words.toSpliced(not, 1), directive);
    const [left = '', written, right] = words;
    const subject = this.valueOf(left);
    if (words.length === 2 && (written === 'DEFINED' || written === 'SET')) return subject !== undefined;
    if (words.length === 1 && subject !== undefined) return Number(subject) !== 0;
    const object = words.length === 3 ? this.valueOf(right) : undefined;
    const relation = RELATIONS[written] ?? written;
    if (subject !== undefined && object !== undefined && /^[<>=]+$/.test(relation)) {
      return relation.includes(subject < object ? '<' : subject > object ? '>' : '=');
    }
    this.diagnostics.push(
      diagnosticAt(directive, 'warning', 'unknown-condition', {
        en: 'This condition cannot be worked out from the source alone, so it is taken as false.',
        ja: 'この条件はソースだけでは判定できないため、偽として扱います。',
      }),
    );
    return false;
  }
}

function whenCondition(subject: readonly string[], words: readonly string[]): readonly string[] {
  if (subject[0] === 'TRUE') return words;
  if (words[1] === 'THRU' || words[1] === 'THROUGH')
    return [...subject, '>=', words[0], 'AND', ...subject, '<=', words[2]];
  return [...subject, '=', ...words];
}

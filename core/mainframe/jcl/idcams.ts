// Reads IDCAMS control statements into commands and the IF, DO and SET constructs around them.
import type { Location } from '../../text/location.ts';
import type { Card } from '../card-image.ts';
import { joinCommands, type Keyword, keywordOf, parseKeywords, valueOf } from '../keywords.ts';
import { cardsOf, ddOf } from './cards.ts';
import type { JclLibrary, JclOperator, JobStep } from './model.ts';

export type ConditionCode = 'LASTCC' | 'MAXCC';

export interface IdcamsCommand {
  readonly kind: 'command';
  /** Spelled out in full. */
  readonly verb: string;
  /** The verb's own parentheses, as in `DELETE (A B)`, come first as a keyword without a word. */
  readonly keywords: readonly Keyword[];
  readonly text: string;
  readonly location: Location;
}

export type IdcamsStatement =
  | IdcamsCommand
  | { readonly kind: 'set'; readonly code: ConditionCode; readonly value: number }
  | {
      readonly kind: 'if';
      readonly code: ConditionCode;
      readonly operator: JclOperator;
      readonly value: number;
      readonly then: readonly IdcamsStatement[];
      readonly else: readonly IdcamsStatement[];
    };

export interface IdcamsDefinition {
  readonly type: 'cluster' | 'alternate-index' | 'path' | 'gdg';
  readonly name: string;
  /** RELATE or PATHENTRY. */
  readonly base: string | undefined;
  /** Those of the DATA component, which win, and then the object's own. */
  readonly keywords: readonly Keyword[];
}

const VERBS: Readonly<Partial<Record<string, string>>> = {
  DEF: 'DEFINE',
  DEL: 'DELETE',
  BIX: 'BLDINDEX',
  LISTC: 'LISTCAT',
  VFY: 'VERIFY',
};
const SIGNS: Readonly<Partial<Record<string, string>>> = { '=': 'EQ', '>': 'GT', '<': 'LT', '>=': 'GE', '<=': 'LE' };
const TYPES = [
  ['cluster', 'CLUSTER', 'CL'],
  ['alternate-index', 'ALTERNATEINDEX', 'AIX'],
  ['path', 'PATH'],
  ['gdg', 'GENERATIONDATAGROUP', 'GDG'],
] as const;
const IF = /^IF\s+(LASTCC|MAXCC)\s*(EQ|NE|GT|GE|LT|LE|[<>]=?|[¬^!]?=)\s*(\d+)\s+THEN\b(.*)$/is;
const MAX_NESTING = 10;

export function parseIdcams(cards: readonly Card[]): IdcamsStatement[] {
  const commands = joinCommands(cards);
  let position = 0;

  const block = (depth: number): IdcamsStatement[] => {
    const statements: IdcamsStatement[] = [];
    while (position < commands.length) {
      const { text, location } = commands[position++];
      if (depth > 0 && /^\s*END\s*$/i.test(text)) break;
      statements.push(...statement(text.trim(), location, depth));
    }
    return statements;
  };

  const statement = (text: string, location: Location, depth: number): IdcamsStatement[] => {
    if (text === '') return [];
    if (/^DO$/i.test(text) && depth < MAX_NESTING) return block(depth + 1);
    const set = /^SET\s+(LASTCC|MAXCC)\s*=\s*(\d+)$/i.exec(text);
    if (set) return [{ kind: 'set', code: set[1].toUpperCase() as ConditionCode, value: Number(set[2]) }];
    const test = depth < MAX_NESTING ? IF.exec(text) : null;
    if (!test) return [commandOf(text, location)];
    const [thenText, ...sameLine] = /^\s*IF\b/i.test(test[4]) ? [test[4]] : test[4].split(/\sELSE\b/i);
    const then = statement(thenText.trim(), location, depth + 1);
    let elseText = sameLine.join(' ELSE');
    if (sameLine.length === 0 && /^\s*ELSE\b/i.test(commands.at(position)?.text ?? '')) {
      elseText = commands[position++].text.trim().slice('ELSE'.length);
    }
    const operator = (SIGNS[test[2]] ?? (test[2].endsWith('=') ? 'NE' : test[2].toUpperCase())) as JclOperator;
    const code = test[1].toUpperCase() as ConditionCode;
    const otherwise = statement(elseText.trim(), location, depth + 1);
    return [{ kind: 'if', code, operator, value: Number(test[3]), then, else: otherwise }];
  };

  return block(0);
}

function commandOf(text: string, location: Location): IdcamsCommand {
  const [first, ...rest] = parseKeywords(text);
  const word = first?.word ?? '';
  const keywords = first?.text === undefined ? rest : [{ ...first, word: '' }, ...rest];
  return { kind: 'command', verb: VERBS[word] ?? word, keywords, text, location };
}

/** Every command of an IDCAMS step, whichever branch it lies in. */
export function idcamsCommandsOf(step: JobStep, library: JclLibrary): IdcamsCommand[] {
  const flatten = (statement: IdcamsStatement): IdcamsCommand[] => {
    if (statement.kind === 'if') return [...statement.then, ...statement.else].flatMap(flatten);
    return statement.kind === 'command' ? [statement] : [];
  };
  return step.program === 'IDCAMS' ? parseIdcams(cardsOf(ddOf(step, 'SYSIN'), library)).flatMap(flatten) : [];
}

export function definitionOf(command: IdcamsCommand): IdcamsDefinition | undefined {
  if (command.verb !== 'DEFINE') return undefined;
  for (const [type, ...spellings] of TYPES) {
    const own = keywordOf(command.keywords, ...spellings)?.items ?? [];
    const name = valueOf(own, 'NAME');
    if (!name) continue;
    const keywords = [...(keywordOf(command.keywords, 'DATA')?.items ?? []), ...own];
    return { type, name, base: valueOf(own, 'RELATE', 'REL', 'PATHENTRY', 'PENT'), keywords };
  }
  return undefined;
}

/** The entries that a DELETE names. */
export function deletedNames({ keywords }: IdcamsCommand): string[] {
  const names = keywords.at(0)?.word === '' ? keywords[0].items : keywords.slice(0, 1);
  return names.map(({ word, text }) => (text === undefined ? word : `${word}(${text.toUpperCase()})`));
}

/** The alternate indexes and paths that a step defines, each with the entry that it leads to. */
export function datasetAliasesOf(step: JobStep, library: JclLibrary): { name: string; base: string }[] {
  return idcamsCommandsOf(step, library).flatMap((command) => {
    const definition = definitionOf(command);
    return definition?.base ? [{ name: definition.name, base: definition.base }] : [];
  });
}

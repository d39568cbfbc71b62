// Cuts a file's tokens into sentences, and its sentences into programs, since the grammar reads one program at a time.
import { StatementReader } from '../cobol/source/copy-statement.ts';
import type { Lexed } from '../cobol/source/lexer.ts';
import type { Token } from '../cobol/source/token.ts';
import { wordAt } from './phrase.ts';

/** Tokens up to and including a period. A COPY interrupts a sentence, and the end of the file may cut one short. */
export type Sentence = readonly Token[];

/** A program, class or method without those nested in it, or the whole of a copybook. */
export interface Unit {
  readonly sentences: Sentence[];
  readonly parent: Unit | undefined;
  /** The period of its END marker. */
  end: Token | undefined;
}

const UNIT_KINDS = ['PROGRAM', 'FUNCTION', 'CLASS', 'INTERFACE', 'METHOD'];
const UNIT_PARAGRAPHS = new Set([...UNIT_KINDS.map((kind) => `${kind}-ID`), 'FACTORY', 'OBJECT']);
const END_MARKERS = new Set([...UNIT_KINDS, 'FACTORY', 'OBJECT']);

export function namesUnit(sentence: Sentence): boolean {
  return UNIT_PARAGRAPHS.has(wordAt(sentence, 0));
}

export function isCopy(sentence: Sentence): boolean {
  return wordAt(sentence, 0) === 'COPY';
}

/** A header in area A starts a sentence even when the one before it lacks its period, as it does while being typed. */
function startsHeader(tokens: readonly Token[], position: number): boolean {
  const { inAreaA, kind, line } = tokens[position];
  const next = wordAt(tokens, position + 1);
  if (next === 'DIVISION') return true;
  if (!inAreaA || tokens[position - 1].line === line) return false;
  if (kind === 'number' && tokens.at(position + 1)?.kind === 'word') return /^(?:0?1|77)$/.test(tokens[position].value);
  return (kind === 'word' && next === '.' && tokens[position + 1].kind === 'period') || next === 'SECTION';
}

/** REPLACE is left out, and COPY keeps only its member's name. */
function sentencesOf({ tokens, marks }: Lexed): Sentence[] {
  const directing = new Map(
    marks.flatMap(({ kind, index }) => (kind === 'copy' || kind === 'replace' ? [[index, kind]] : [])),
  );
  const sentences: Sentence[] = [];
  let sentence: Token[] = [];
  let inExec = false;
  const close = (): void => {
    if (sentence.length > 0) sentences.push(sentence);
    sentence = [];
    inExec = false;
  };
  for (let position = 0; position < tokens.length; position++) {
    const token = tokens[position];
    const kind = directing.get(position);
    if (kind) {
      const reader = new StatementReader(tokens, position, []);
      const statement = kind === 'copy' ? reader.readCopy() : void reader.readReplace();
      position = reader.position - 1;
      if (!statement) continue;
      close();
      sentences.push([token, statement.nameToken, tokens[position]]);
      continue;
    }
    if (sentence.length > 0 && !inExec && startsHeader(tokens, position)) close();
    sentence.push(token);
    if (token.kind === 'period') close();
    else if (token.kind === 'word' && token.value.endsWith('EXEC')) inExec = token.value === 'EXEC';
  }
  close();
  return sentences;
}

/** In source order. */
export function unitsOf(lexed: Lexed): Unit[] {
  const units: Unit[] = [];
  const open: Unit[] = [];
  let awaitsName = false;
  let current: Unit | undefined;
  for (const sentence of sentencesOf(lexed)) {
    const [first, second] = [wordAt(sentence, 0), wordAt(sentence, 1)];
    if (first === 'END' && END_MARKERS.has(second)) {
      const closed = open.pop();
      if (closed) closed.end = sentence.at(-1);
      current = undefined;
      continue;
    }
    const isHeader = second === 'DIVISION' && (first === 'IDENTIFICATION' || first === 'ID');
    const opens = isHeader || (!awaitsName && namesUnit(sentence) && first.endsWith('-ID'));
    if (opens || !current) {
      current = { sentences: [], parent: open.at(-1), end: undefined };
      units.push(current);
      if (opens) open.push(current);
    }
    awaitsName = isHeader;
    current.sentences.push(sentence);
  }
  return units;
}

// Masks a sentence of the PROCEDURE DIVISION, one statement at a time, into forms that the grammar has.
import { wordSet } from '../cobol/reserved.ts';
import type { Token } from '../cobol/source/token.ts';
import { added, frame, nameWord, type Phrase, type Word, wordAs, wordAt, wordOf } from './phrase.ts';
import type { Sentence } from './units.ts';

const VERBS =
  wordSet(`ACCEPT ADD ALTER CALL CANCEL CLOSE COMPUTE CONTINUE DELETE DISPLAY DIVIDE ELSE ENTRY EVALUATE EXEC
  EXHIBIT EXIT GENERATE GO GOBACK IF INITIALIZE INITIATE INSPECT INVOKE MERGE MOVE MULTIPLY OPEN PERFORM READ RELEASE
  RETURN REWRITE SEARCH SET SORT START STOP STRING SUBTRACT TERMINATE UNSTRING USE WHEN WRITE XML JSON ALLOCATE FREE
  UNLOCK COMMIT ROLLBACK`);

/** Reserved in few dialects, so that elsewhere they name paragraphs. */
const YOUNG_VERBS = wordSet('INVOKE XML JSON ALLOCATE FREE UNLOCK COMMIT ROLLBACK EXHIBIT');

const TERMINATOR =
  /^END-(?:ACCEPT|ADD|CALL|COMPUTE|DELETE|DISPLAY|DIVIDE|EVALUATE|IF|MULTIPLY|PERFORM|READ|RETURN|REWRITE|SEARCH|START|STRING|SUBTRACT|UNSTRING|WRITE|XML|JSON|INVOKE)$/;
const RELATION = /^(?:[<>=]+|GREATER|LESS|EQUALS?|NUMERIC|ALPHABETIC|POSITIVE|NEGATIVE)$/;

const DEEPEST_PARENTHESES = 100;

function startsStatement(tokens: Sentence, position: number): boolean {
  const word = wordAt(tokens, position);
  const before = wordAt(tokens, position - 1);
  if (word === 'NEXT') return wordAt(tokens, position + 1) === 'SENTENCE';
  if (word === 'PERFORM' && before === 'EXIT')
    return wordAt(tokens, position - 2) === 'TO' || tokens[position].line > tokens[position - 1].line;
  if (word === 'ENTRY' && before === 'TO') return false;
  if (YOUNG_VERBS.has(word)) return tokens[position - 1].line < tokens[position].line;
  return (VERBS.has(word) && before !== 'XML' && before !== 'JSON') || TERMINATOR.test(word);
}

/** The grammar takes only names between EXEC and END-EXEC, so every token there is read as one. */
function execPhrase(tokens: Sentence): Phrase {
  const last = tokens[tokens.length - 1];
  const closed = wordAt(tokens, tokens.length - 1) === 'END-EXEC';
  const body = tokens.slice(1, closed ? -1 : undefined).map((token) => {
    const shown = token.kind === 'string' ? token.text : token.value;
    return { masked: 'Q'.repeat(shown.length), shown, spaced: true, token };
  });
  return frame(wordOf(tokens[0]), body.length > 0 ? body : added('Q'), wordAs(last, 'END-EXEC'));
}

/** The positions of what the grammar lacks in a function call: reference modification, and TRIM's direction. */
function functionExtras(tokens: Sentence): Set<number> {
  const extras = new Set<number>();
  const open: { start: number; ofFunction: boolean; modifies: boolean }[] = [];
  let functionEnd = -1;
  for (let position = 0; position < tokens.length && open.length < DEEPEST_PARENTHESES; position++) {
    const word = wordAt(tokens, position);
    const innermost = open.at(-1);
    if (word === 'FUNCTION') functionEnd = position + 1;
    else if (word === '(') open.push({ start: position, ofFunction: functionEnd === position - 1, modifies: false });
    else if (!innermost) continue;
    else if (word === ':') innermost.modifies = true;
    else if (innermost.ofFunction && (word === 'LEADING' || word === 'TRAILING')) extras.add(position);
    else if (word === ')' && open.pop()?.ofFunction) {
      functionEnd = position;
      if (innermost.modifies) for (let inner = innermost.start; inner <= position; inner++) extras.add(inner);
    }
  }
  return extras;
}

/** Whether a relation at this position has no subject of its own, as in `A > 1 AND < 9` or `WHEN > 5`. */
function lacksSubject(tokens: Sentence, position: number): boolean {
  let relation = position;
  if (wordAt(tokens, relation) === 'IS') relation++;
  if (wordAt(tokens, relation) === 'NOT') relation++;
  if (!RELATION.test(wordAt(tokens, relation))) return false;
  const before = wordAt(tokens, position - 1);
  if (before === 'OR') return !/^(?:GREATER|LESS|THAN)$/.test(wordAt(tokens, position - 2));
  return before === 'AND' || before === 'WHEN' || before === 'ALSO';
}

function statementWords(tokens: Sentence): Word[] {
  const verb = tokens[0].value;
  const extras = functionExtras(tokens);
  const words: Word[] = [];
  for (const [position, token] of tokens.entries()) {
    const word = wordAt(tokens, position);
    const [before, next] = [wordAt(tokens, position - 1), wordAt(tokens, position + 1)];
    if (extras.has(position) || (verb === 'UNSTRING' && word === 'OR')) continue;
    if (word === 'IS' && (next === 'NOT' || (before === 'KEY' && verb === 'START'))) continue;
    if (word === 'SIZE' && next === 'ERROR' && before !== 'ON') words.push(...added('ON'));
    else if (lacksSubject(tokens, position)) words.push(...added('Q'));
    else if (word === 'NOT' && before === 'IS' && lacksSubject(tokens, position - 1)) words.push(...added('Q'));
    if (verb === 'WHEN' && (word === 'THRU' || word === 'THROUGH'))
      words.push({ ...wordOf(token), masked: 'OR'.padEnd(word.length) });
    else if (before === 'FUNCTION' || (verb === 'SET' && before === 'TO' && (word === 'ON' || word === 'OFF'))) {
      words.push(nameWord(token));
    } else words.push(wordOf(token));
  }
  return words;
}

/** Keeps what opens a scope, so that folds still pair up, and what a search for a verb or a handler would look for. */
function fallbackOf(tokens: Sentence): Word[] {
  const [verb] = tokens;
  const operand = { ...added('Q')[0], token: tokens[tokens.length - 1] };
  if (/^(?:IF|EVALUATE|WHEN)$/.test(verb.value)) return [wordOf(verb), operand];
  const loops = /^(?:UNTIL|VARYING|WITH|TEST)$/.test(wordAt(tokens, 1));
  return verb.value === 'PERFORM' && loops ? [wordOf(verb), ...added('UNTIL'), operand] : [];
}

function headerOf(sentence: Sentence): Phrase | undefined {
  const [name] = sentence;
  const last = sentence[sentence.length - 1];
  const [first, second] = [wordAt(sentence, 0), wordAt(sentence, 1)];
  if (last.kind !== 'period' || (name.kind !== 'word' && name.kind !== 'number')) return undefined;
  if ((VERBS.has(first) && !YOUNG_VERBS.has(first)) || TERMINATOR.test(first)) return undefined;
  if (second === 'SECTION') return frame(nameWord(name), wordOf(sentence[1]), wordOf(last));
  return sentence.length === 2 ? frame(nameWord(name), wordOf(last)) : undefined;
}

export function maskProcedureSentence(sentence: Sentence): Phrase[] {
  // The grammar cannot tell the end of the declaratives from AT END, so their sections are read as ordinary ones.
  if (sentence.length <= 3 && wordAt(sentence, sentence.length - 2) === 'DECLARATIVES') return [];
  const header = headerOf(sentence);
  if (header) return [header];
  const period = sentence.at(-1)?.kind === 'period' ? sentence.at(-1) : undefined;
  const length = sentence.length - (period ? 1 : 0);
  const phrases: Phrase[] = [];
  for (let start = 0, end = 1; start < length; start = end++) {
    const isExec = wordAt(sentence, start) === 'EXEC';
    while (end < length && !(isExec ? wordAt(sentence, end - 1) === 'END-EXEC' : startsStatement(sentence, end))) end++;
    const tokens: readonly Token[] = sentence.slice(start, end);
    phrases.push(
      isExec
        ? execPhrase(tokens)
        : { setting: 'statement', words: statementWords(tokens), fallback: fallbackOf(tokens) },
    );
  }
  if (period) phrases.push(frame(wordOf(period)));
  return phrases;
}

// Parses one unit, again and again as it changes, setting aside each phrase that the grammar cannot read.
import { Edit, type Node, type Parser, type Point, type Tree } from 'web-tree-sitter';
import { MaskedText } from './masked-text.ts';
import { added, type Phrase, type Setting, type Word } from './phrase.ts';

export interface ParsedUnit {
  /** Valid until the parser that made it parses again or is closed. Its nodes' text is the source's own words. */
  readonly root: Node;
  readonly text: MaskedText;
  readonly unread: readonly Phrase[];
}

/** Throws once the time allowed for a file has passed. */
export interface Deadline {
  hasPassed(): boolean;
  fail(): never;
}

/** What comes before and after a phrase that is tried alone. */
const SURROUNDINGS: Readonly<Record<Exclude<Setting, 'frame'>, readonly [before: string, after?: string]>> = {
  division: ['DATA DIVISION .'],
  configuration: ['ENVIRONMENT DIVISION . CONFIGURATION SECTION .'],
  environment: ['ENVIRONMENT DIVISION .'],
  select: ['ENVIRONMENT DIVISION . FILE-CONTROL .'],
  file: ['DATA DIVISION . FILE SECTION .', '01 Q .'],
  item: ['DATA DIVISION . WORKING-STORAGE SECTION .'],
  statement: ['PROCEDURE DIVISION . CONTINUE .', '.'],
};

/** The parser copies this much text into WebAssembly at a time. */
const READ_SIZE = 4096;
const MOST_VERDICTS = 5000;

function pointAt(text: string, offset: number): Point {
  let row = 0;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', lineStart)) {
    row++;
    lineStart = end + 1;
  }
  return { row, column: offset - lineStart };
}

function editBetween(before: string, after: string): Edit {
  const most = Math.min(before.length, after.length);
  let head = 0;
  while (head < most && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  let tail = 0;
  while (
    tail < most - head &&
    before.charCodeAt(before.length - tail - 1) === after.charCodeAt(after.length - tail - 1)
  )
    tail++;
  const [oldEndIndex, newEndIndex] = [before.length - tail, after.length - tail];
  return new Edit({
    startIndex: head,
    oldEndIndex,
    newEndIndex,
    startPosition: pointAt(before, head),
    oldEndPosition: pointAt(before, oldEndIndex),
    newEndPosition: pointAt(after, newEndIndex),
  });
}

/** The indexes of the phrases in or next to an error. */
function suspectsOf(root: Node, text: MaskedText): Set<number> {
  const suspects = new Set<number>();
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const faulty = node.isError ? [] : node.children.filter((child) => child.hasError);
    for (const child of faulty) pending.push(child);
    if (faulty.length > 0) continue;
    const last = text.phraseAt(node.endIndex) + 1;
    for (let phrase = text.phraseAt(node.startIndex) - 1; phrase <= last; phrase++) suspects.add(phrase);
  }
  return suspects;
}

function keyOf({ setting, words }: Phrase): string {
  return words.reduce((key, { masked }) => `${key} ${masked}`, setting as string);
}

export class UnitParser {
  private readonly parser: Parser;
  private tree: Tree | undefined = undefined;
  private masked = '';
  /** Whether the grammar reads each phrase that has been tried alone. */
  private readonly verdicts = new Map<string, boolean>();

  constructor(parser: Parser) {
    this.parser = parser;
  }

  parse(phrases: readonly Phrase[], deadline: Deadline): ParsedUnit {
    if (this.verdicts.size > MOST_VERDICTS) this.verdicts.clear();
    for (let round = 0; ; round++) {
      const unread = new Set(
        this.verdicts.size === 0 ? [] : phrases.filter((phrase) => this.verdicts.get(keyOf(phrase)) === false),
      );
      const text = new MaskedText(phrases.map((phrase) => (unread.has(phrase) ? phrase.fallback : phrase.words)));
      const root = this.reparse(text, deadline).rootNode;
      if (!root.hasError) return { root, text, unread: [...unread] };
      // Recovery from one error can hide the next, so after two rounds every phrase is tried.
      const near = suspectsOf(root, text);
      const suspects = phrases.filter((phrase, index) => !unread.has(phrase) && (round >= 2 || near.has(index)));
      const faults = suspects.filter((phrase) => !this.isReadable(phrase, deadline));
      if (faults.length === 0)
        return { root, text, unread: phrases.filter((phrase, index) => unread.has(phrase) || near.has(index)) };
    }
  }

  close(): void {
    this.tree?.delete();
    this.tree = undefined;
  }

  private isReadable(phrase: Phrase, deadline: Deadline): boolean {
    if (phrase.setting === 'frame') return true;
    const key = keyOf(phrase);
    let verdict = this.verdicts.get(key);
    if (verdict === undefined) {
      const [before, after] = SURROUNDINGS[phrase.setting];
      const lines: (readonly Word[])[] = [
        added('IDENTIFICATION DIVISION .'),
        added(before),
        phrase.words,
        after ? added(after) : [],
      ];
      const tree = this.run(new MaskedText(lines), undefined, deadline);
      verdict = !tree.rootNode.hasError && !readsAsHeader(tree.rootNode, phrase);
      tree.delete();
      this.verdicts.set(key, verdict);
    }
    return verdict;
  }

  private reparse(text: MaskedText, deadline: Deadline): Tree {
    const old = this.tree;
    this.tree = undefined;
    try {
      old?.edit(editBetween(this.masked, text.masked));
      this.masked = text.masked;
      this.tree = this.run(text, old, deadline);
      return this.tree;
    } finally {
      old?.delete();
    }
  }

  /** A tree reads its nodes' text through the function that it was parsed with, which by then gives the real words. */
  private run(text: MaskedText, old: Tree | undefined, deadline: Deadline): Tree {
    let parsed = false;
    let shown: string | undefined;
    const read = (offset: number): string =>
      parsed ? (shown ??= text.shown()).slice(offset) : text.masked.slice(offset, offset + READ_SIZE);
    const tree = deadline.hasPassed()
      ? null
      : this.parser.parse(read, old, { progressCallback: () => deadline.hasPassed() });
    parsed = true;
    if (tree) return tree;
    this.parser.reset();
    return deadline.fail();
  }
}

/** A stray word before a period is a paragraph header to the grammar, but only where it follows another period. */
function readsAsHeader(root: Node, { setting }: Phrase): boolean {
  return setting === 'statement' && root.descendantsOfType('paragraph_header').length > 0;
}

// What a model was shown, against which its answer is checked.
import type { Compilation } from '../../cobol/model/index.ts';
import { isReserved } from '../../cobol/reserved.ts';
import { wordKey } from '../../cobol/source/words.ts';
import { lineLocation, type Location } from '../../text/location.ts';
import type { Document, Span } from './document.ts';

const WORD = /[\p{L}\p{N}#@$][\p{L}\p{N}#@$_－−-]*/gu;

export class Evidence {
  /** For each path, the lines that were shown or cited. */
  private readonly lines = new Map<string, Set<number>>();
  private readonly words = new Set<string>();
  /** Citations in facts, which may yet be cut to fit the budget. */
  private readonly offered: Extract<Span, { kind: 'citation' }>[] = [];

  addLine(file: string, line: number): void {
    this.lines.set(file, (this.lines.get(file) ?? new Set<number>()).add(line));
  }

  addWords(text: string): void {
    for (const [word] of text.matchAll(WORD)) this.words.add(wordKey(word));
  }

  /** Every name in a program exists, whether or not it was shown. */
  addProgram({ tokens, inclusions }: Compilation): void {
    for (const token of tokens) this.words.add(token.kind === 'string' ? wordKey(token.value.trim()) : token.value);
    for (const { name } of inclusions) this.words.add(name);
  }

  addDocument(document: Document): void {
    for (const span of document.flatMap(({ spans }) => spans)) {
      if (span.kind === 'citation') this.offered.push(span);
      this.addWords(span.text);
    }
  }

  /** Counts the citations of earlier documents that this text, about to be sent, really holds. */
  addCitationsIn(text: string): void {
    for (const { text: cited, location } of this.offered)
      if (text.includes(`[${cited}]`)) this.addLine(location.file, location.line);
  }

  knows(word: string): boolean {
    const key = wordKey(word);
    return this.words.has(key) || isReserved(key, 'gnucobol');
  }

  /** The place that `FILE:line` or `FILE:line-line` means. Undefined unless the model saw its first line there. */
  confirm(file: string, line: number, endLine: number): Location | undefined {
    const wanted = `/${file}`.toUpperCase();
    const holders = [...this.lines].filter(
      ([path, lines]) => `/${path}`.toUpperCase().endsWith(wanted) && lines.has(line),
    );
    if (holders.length !== 1) return undefined;
    const [[path, lines]] = holders;
    return endLine > line && lines.has(endLine) ? { ...lineLocation(path, line), endLine } : lineLocation(path, line);
  }
}

// Cuts JCL text into statements: continuation lines joined, comments dropped and inline data attached.
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { Location } from '../../text/location.ts';
import type { SourceFile } from '../../text/source-file.ts';
import { type Card, cardColumns, cardsOfSource, problem, spanning } from '../card-image.ts';
import { operandField, parseOperands, unquote } from '../operands.ts';

export interface InlineData {
  readonly lines: readonly string[];
  readonly firstLine: number;
}

export interface JclStatement {
  readonly name: string;
  /** Empty for the null statement, which ends a job. */
  readonly operation: string;
  /** With symbols still in place. For IF, the expression. */
  readonly operands: string;
  readonly data: InlineData | undefined;
  readonly location: Location;
}

export interface ScannedJcl {
  readonly statements: readonly JclStatement[];
  readonly diagnostics: readonly Diagnostic[];
}

const OPERATIONS = new Set(
  `JOB EXEC DD PROC PEND SET IF ELSE ENDIF INCLUDE JCLLIB OUTPUT EXPORT COMMAND CNTL ENDCNTL XMIT SCHEDULE
   NOTIFY`.split(/\s+/),
);
const WITHOUT_OPERANDS = new Set(['ELSE', 'ENDIF', 'PEND']);
const QUOTE_RESUMES_AT = 16;

/** A procedure is read once however many jobs call it. */
const scanned = new WeakMap<SourceFile, ScannedJcl>();

export function scanJcl(source: SourceFile): ScannedJcl {
  const result = scanned.get(source) ?? new Scanner(cardsOfSource(source)).scan();
  scanned.set(source, result);
  return result;
}

class Scanner {
  private readonly cards: readonly Card[];
  private readonly statements: JclStatement[] = [];
  private readonly diagnostics: Diagnostic[] = [];
  private index = 0;

  constructor(cards: readonly Card[]) {
    this.cards = cards;
  }

  scan(): ScannedJcl {
    while (this.index < this.cards.length) {
      const { text, location } = this.cards[this.index];
      if (text.startsWith('//*') || text.startsWith('/*') || text.trim() === '') this.index++;
      else if (text.startsWith('//')) this.statement();
      else {
        // Data that no DD announces becomes the step's SYSIN.
        const data = this.inlineData('/*', true);
        if (this.statements.length > 0) {
          this.statements.push({ name: 'SYSIN', operation: 'DD', operands: '*', data, location });
        }
      }
    }
    return { statements: this.statements, diagnostics: this.diagnostics };
  }

  private statement(): void {
    const first = this.cards[this.index++];
    const [, name, word, rest] = /^\/\/(\S*)\s*(\S*)\s*(.*)$/s.exec(cardColumns(first.text, 1, 71)) ?? ['', '', '', ''];
    const operation = word.toUpperCase();
    if (!OPERATIONS.has(operation) && (name || word)) {
      const shown = word || name;
      this.report(first.location, `${shown} is not a JCL statement.`, `${shown} は JCL 文ではありません。`);
      return;
    }
    let operands = '';
    if (operation === 'IF') operands = this.expression(rest, first.location);
    else if (!WITHOUT_OPERANDS.has(operation)) operands = this.operands(rest);
    const last = this.cards[this.index - 1];
    if (cardColumns(last.text, 72, 72).trim()) this.skipContinuedComment();
    const location = spanning(first.location, last.location);
    const data = operation === 'DD' ? this.dataOf(operands) : undefined;
    this.statements.push({ name: name.toUpperCase(), operation, operands, data, location });
  }

  private operands(firstLine: string): string {
    let field = operandField(firstLine, false);
    let operands = field.text;
    while (field.quoted || operands.endsWith(',')) {
      const previous = this.cards[this.index - 1];
      const next = this.continuation();
      if (next === undefined) {
        this.report(previous.location, 'The expected continuation line is missing.', '継続行がありません。');
        break;
      }
      if (field.quoted) {
        const start = Math.min(QUOTE_RESUMES_AT - 3, next.length - next.trimStart().length);
        field = operandField(next.slice(start), true);
      } else field = operandField(next.trimStart(), false);
      operands += field.text;
    }
    return operands;
  }

  private expression(firstLine: string, location: Location): string {
    let text = '';
    for (let line: string | undefined = firstLine; line !== undefined; line = this.continuation()) {
      const end = /(?<![\w.])THEN\b/i.exec(line)?.index;
      text += ` ${line.slice(0, end).trim()}`;
      if (end !== undefined) return text.trim();
    }
    this.report(location, 'IF has no THEN.', 'IF に THEN がありません。');
    return text.trim();
  }

  /** Takes the next line, from column 3, if it continues a statement. */
  private continuation(): string | undefined {
    let index = this.index;
    while (this.cards.at(index)?.text.startsWith('//*')) index++;
    const text = cardColumns(this.cards.at(index)?.text ?? '', 1, 71);
    const word = /^\/\/\s+(\S+)/.exec(text)?.[1];
    if (word === undefined || OPERATIONS.has(word)) return undefined;
    this.index = index + 1;
    return text.slice(2);
  }

  private skipContinuedComment(): void {
    while (this.continuation() !== undefined) {
      if (!cardColumns(this.cards[this.index - 1].text, 72, 72).trim()) return;
    }
  }

  private dataOf(operands: string): InlineData | undefined {
    if (!/^(\*|DATA)(,|$)/i.test(operands)) return undefined;
    const delimiter = parseOperands(operands).keywords.get('DLM');
    return this.inlineData(unquote(delimiter ?? '/*'), operands.startsWith('*'));
  }

  private inlineData(delimiter: string, endsAtStatement: boolean): InlineData {
    const firstLine = this.index + 1;
    const lines: string[] = [];
    while (this.index < this.cards.length) {
      const { text } = this.cards[this.index];
      if (endsAtStatement && text.startsWith('//')) break;
      this.index++;
      if (text.startsWith(delimiter)) break;
      lines.push(text);
    }
    return { lines, firstLine };
  }

  private report(location: Location, en: string, ja: string): void {
    this.diagnostics.push(problem(location, 'jcl-syntax', en, ja));
  }
}

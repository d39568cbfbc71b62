// Hides literals and comments from a model, and puts them back into its reply.

export interface Masking {
  readonly literals: boolean;
  readonly comments: boolean;
}

/** It may be continued on the next line. */
const TEXT = /"(?:[^"\n]|"")*"?|'(?:[^'\n]|'')*'?/u;
/** Five or more digits, other than in a name or a PICTURE. */
const NUMBER = /(?<![\p{L}\d.-]|[9X]\()-?\.?(?:\d\.?){4,}\d(?:E[-+]?\d+)?(?![\p{L}\d-])/u;
/** COBOL's `*>`, and SQL's two kinds. A PICTURE may start with minus signs too. */
const COMMENT = /\*>.*|(?<=^|\s)\/\*.*?(?=\*\/|$)|(?<=^|\s)(?<!PIC(?:TURE)?(?:\s+IS)?\s+)--(?![-,.]*(?:9|\(\d)).*/iu;
const LITERAL_OR_COMMENT = new RegExp(`${TEXT.source}|${NUMBER.source}|(${COMMENT.source})`, 'gimu');
/** Quotes in prose need not pair up, and Japanese leaves no space before a number. */
const LITERAL_IN_PROSE = /["'].*|(?<![A-Za-z\d]-?)(?:\p{Nd}[.,-]?){4,}\p{Nd}(?!-?[A-Za-z\d])/gu;

export class Mask {
  readonly literals: boolean;
  readonly comments: boolean;
  private readonly hidden: string[] = [];

  constructor({ literals, comments }: Masking) {
    this.literals = literals;
    this.comments = comments;
  }

  /** For a line or fragment of COBOL. */
  code(text: string): string {
    if (!this.literals && !this.comments) return text;
    return text.replace(LITERAL_OR_COMMENT, (match: string, comment: string | undefined) => {
      if (comment) return `${match.slice(0, 2)}${this.comment(match.slice(2))}`;
      return this.literals ? this.hide('LITERAL', match) : match;
    });
  }

  /** Commented-out code holds literals too. */
  comment(text: string): string {
    if (text.trim() === '') return text;
    if (this.comments) return this.hide('COMMENT', text);
    return this.literals ? text.replace(LITERAL_IN_PROSE, (match) => this.hide('LITERAL', match)) : text;
  }

  /** For a value that a run produced, which may have come from a literal. */
  value(text: string): string {
    return this.literals ? this.hide('LITERAL', text) : text;
  }

  restore(text: string): string {
    if (this.hidden.length === 0) return text;
    return text.replace(
      /(?:LITERAL|COMMENT)_(\d+)/g,
      (whole, number: string) => this.hidden[Number(number) - 1] ?? whole,
    );
  }

  private hide(kind: 'LITERAL' | 'COMMENT', text: string): string {
    return `${kind}_${this.hidden.indexOf(text) + 1 || this.hidden.push(text)}`;
  }
}

// Hides literals and comments from a model, and puts them back into its reply.

export interface Masking {
  readonly literals: boolean;
  readonly comments: boolean;
}

/** A text literal, which may be continued on the next line, or a number of five or more digits. */
const LITERAL = /"(?:[^"\n]|"")*"?|'(?:[^'\n]|'')*'?|(?<![\p{L}\d.-]|[9X]\()-?(?:\d\.?){4,}\d(?![\p{L}\d-])/gu;

/** Inline comments are COBOL's `*>` and SQL's `--`. */
const LITERAL_OR_COMMENT = new RegExp(`${LITERAL.source}|(\\*>.*|(?<=^|\\s)--(?![-,.9(]).*)`, 'gu');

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
    return this.literals ? text.replace(LITERAL, (match) => this.hide('LITERAL', match)) : text;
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

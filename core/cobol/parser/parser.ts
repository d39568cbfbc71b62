// The state of one parse. Data is declared before it is used, so parsing and binding are a single pass.
import type { Severity } from '../../text/diagnostic.ts';
import type { Localized } from '../../text/localized.ts';
import { Scope } from '../binder/scope.ts';
import { MAX_DIAGNOSTICS, MAX_NESTING } from '../limits.ts';
import { locate } from '../locate.ts';
import { type Problem, problems, WANTED } from '../messages.ts';
import type { Compilation, HandlerKind, NamedSymbol, Program, Spanned, Token } from '../model/index.ts';
import { isReserved, isStandardReserved, wordSet } from '../reserved.ts';
import { Cursor, ParseFailure } from './cursor.ts';

/** Verbs that some dialect does not reserve. Where nothing declares them as names, they start a statement. */
const LATER_VERBS = wordSet('GOBACK EXEC TRANSFORM EXAMINE EXHIBIT COMMIT ROLLBACK UNLOCK RAISE INITIALISE');

export class Parser extends Cursor {
  readonly compilation: Compilation;
  /** The program being read. */
  scope: Scope;
  /** The conditional phrases whose statements are being read, outermost first. */
  readonly openHandlers: HandlerKind[] = [];
  statementDepth = 0;
  /** Inside EXEC blocks and LENGTH OF, a table may be named without subscripts. */
  wholeTables = false;
  private depth = 0;
  private reported = 0;

  constructor(compilation: Compilation, createProgram: (token: Token) => Program) {
    super(compilation.tokens);
    this.compilation = compilation;
    this.scope = new Scope(createProgram(this.token), undefined);
  }

  get program(): Program {
    return this.scope.program;
  }

  report(where: Token | Spanned, { code, message }: Problem, severity: Severity = 'error'): void {
    if (++this.reported > MAX_DIAGNOSTICS + 1) return;
    const problem = this.reported > MAX_DIAGNOSTICS ? problems.tooManyProblems(MAX_DIAGNOSTICS) : { code, message };
    this.compilation.diagnostics.push({ ...locate(where), severity, ...problem });
  }

  /** Reports a failure, and passes on any other exception. */
  reportFailure(error: unknown): ParseFailure {
    if (!(error instanceof ParseFailure)) throw error;
    // What a missing copybook might have supplied is no error.
    const unknowable =
      error.token.kind === 'missing' || (error.problem.code === 'undefined-name' && this.scope.lacksDeclarations());
    if (!unknowable)
      this.report(error.token, error.problem, error.problem.code === 'unsupported' ? 'warning' : 'error');
    return error;
  }

  /** Runs a rule for one entry. When it fails, reading goes on after the entry's period. */
  entry(rule: () => void): boolean {
    try {
      rule();
      return true;
    } catch (error) {
      this.reportFailure(error);
      this.skipPastPeriod();
      return false;
    }
  }

  expectPeriod(): void {
    if (!this.acceptPeriod()) throw this.unexpected(WANTED.period);
  }

  /** For places where compilers warn and carry on. */
  assumePeriod(): void {
    if (!this.acceptPeriod()) this.report(this.previous(), problems.assumed('.'), 'warning');
  }

  nested<Result>(rule: () => Result): Result {
    if (this.depth >= MAX_NESTING) throw new ParseFailure(this.token, problems.tooDeep(MAX_NESTING));
    this.depth++;
    try {
      return rule();
    } finally {
      this.depth--;
    }
  }

  allowingWholeTables<Result>(rule: () => Result): Result {
    const before = this.wholeTables;
    this.wholeTables = true;
    try {
      return rule();
    } finally {
      this.wholeTables = before;
    }
  }

  /** Reads from another place, and comes back. */
  elsewhere(tokens: readonly Token[], position: number, rule: () => void): void {
    const home = this.tokens;
    const resume = this.position;
    this.tokens = tokens;
    this.moveTo(position);
    try {
      rule();
    } finally {
      this.tokens = home;
      this.moveTo(resume);
    }
  }

  /** Passes over an operand that may name data declared further on, and reads it at that stage of binding. */
  defer(stage: 'beforeLayout' | 'afterLayout', rule: () => void): void {
    if (this.atSentenceEnd()) throw this.unexpected(WANTED.operand);
    const { tokens, position } = this;
    this.scope[stage].push(() => this.elsewhere(tokens, position, () => this.entry(rule)));
    this.moveTo(this.afterIdentifier(position));
  }

  /** Whether the current word can be a user's name. */
  atName(): boolean {
    const { word } = this;
    if (word === '' || isStandardReserved(word)) return false;
    if (this.scope.declares(word)) return true;
    return !LATER_VERBS.has(word) && !isReserved(word, this.compilation.dialect);
  }

  /** Takes the word that a declaration introduces. */
  expectWord(wanted: Localized = WANTED.name): Token {
    if (this.word === '') throw this.unexpected(wanted);
    return this.advance();
  }

  declare(symbol: NamedSymbol): void {
    this.scope.add(symbol);
    if (symbol.nameToken) this.compilation.mentions.push({ token: symbol.nameToken, symbol, declaration: true });
  }

  mention(token: Token, symbol: NamedSymbol): void {
    this.compilation.mentions.push({ token, symbol, declaration: false });
  }
}

// Expands a job's statements into steps: symbols, INCLUDE groups, procedures and their overrides.
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { Location } from '../../text/location.ts';
import { problem } from '../card-image.ts';
import { parseOperands, unquote } from '../operands.ts';
import { parseIf, type StepNamer } from './conditions.ts';
import { type DdDraft, draftDd, overrideDd } from './dd.ts';
import type { Guard, JclLibrary, JclUse } from './model.ts';
import { type JclStatement, scanJcl } from './statements.ts';

export interface StepDraft {
  readonly name: string;
  /** The name on its own EXEC statement. */
  readonly ownName: string;
  /** What comes before the names of the steps beside it: empty in the job, and `STEP.` in a procedure. */
  readonly prefix: string;
  readonly location: Location;
  readonly jobLocation: Location;
  readonly procedure: string | undefined;
  /** The EXEC statement's keywords. */
  readonly parameters: Map<string, string>;
  readonly guards: readonly Guard[];
  readonly dds: { readonly name: string; readonly parts: DdDraft[] }[];
}

interface Scope {
  readonly symbols: Map<string, string>;
  readonly prefix: string;
  readonly procedure: string | undefined;
  readonly jobLocation: Location | undefined;
  readonly guards: Guard[];
  /** How many of the guards belong to enclosing scopes. */
  readonly outerGuards: number;
  /** The steps that DD statements now add to or override, and the DD that an unnamed one continues. */
  target?: { readonly steps: StepDraft[]; readonly called: boolean; step: StepDraft; dd?: DdDraft[]; part: number };
}

const MAX_NESTING = 15;
const MAX_STATEMENTS = 200_000;
const MAX_SYMBOL_LENGTH = 255;
const SYMBOL = /&&|&([A-Z@#$\\¥][A-Z0-9@#$\\¥]{0,7})\.?/gi;
const EXEC_KEYWORDS = /^(PGM|PROC|PARM|PARMDD|COND|REGIONX?|TIME|ACCT|ADDRSPC|DYNAMNBR|PERFORM|RD|MEMLIMIT)(\.|$)/;

export class JobExpander {
  readonly steps: StepDraft[] = [];
  readonly uses: JclUse[] = [];
  private readonly library: JclLibrary;
  private readonly diagnostics: Diagnostic[];
  private readonly inStream = new Map<string, readonly JclStatement[]>();
  private readonly names = new Set<string>();
  private readonly open: string[] = [];
  private statementCount = 0;
  private guardCount = 0;

  constructor(library: JclLibrary, diagnostics: Diagnostic[]) {
    this.library = library;
    this.diagnostics = diagnostics;
  }

  expandJob(statements: readonly JclStatement[]): void {
    const scope = { prefix: '', procedure: undefined, jobLocation: undefined, guards: [], outerGuards: 0 };
    this.expandScope(statements, { ...scope, symbols: new Map() });
  }

  /** A step of the same procedure hides one of the job. */
  stepNamer(prefix: string): StepNamer {
    return (written) => (this.names.has(prefix + written) ? prefix + written : written);
  }

  private expandScope(statements: readonly JclStatement[], scope: Scope): void {
    this.expand(statements, scope);
    for (const guard of scope.guards.slice(scope.outerGuards)) {
      this.report(guard.location, 'jcl-syntax', 'IF has no ENDIF.', 'IF に対応する ENDIF がありません。');
    }
  }

  private expand(statements: readonly JclStatement[], scope: Scope): void {
    for (let index = 0; index < statements.length && this.statementCount <= MAX_STATEMENTS; index++) {
      const statement = statements[index];
      if (++this.statementCount > MAX_STATEMENTS) {
        const en = `The job expands to more than ${MAX_STATEMENTS} statements.`;
        this.report(statement.location, 'limit', en, `ジョブの展開結果が ${MAX_STATEMENTS} 文を超えています。`);
      } else if (statement.operation === 'PROC') {
        const start = index;
        while (index < statements.length && statements[index].operation !== 'PEND') index++;
        this.inStream.set(statement.name, statements.slice(start, index));
      } else this.apply(statement, scope);
    }
  }

  private apply(statement: JclStatement, scope: Scope): void {
    const operands = substitute(statement.operands, scope.symbols);
    switch (statement.operation) {
      case 'SET':
        return define(scope.symbols, statement.operands);
      case 'INCLUDE':
        return this.include(parseOperands(operands).keywords.get('MEMBER') ?? '', statement.location, scope);
      case 'EXEC':
        return this.exec(statement, operands, scope);
      case 'DD':
        return this.dd(statement, operands, scope);
      case 'IF':
      case 'ELSE':
      case 'ENDIF':
        return this.branch(statement, operands, scope);
    }
  }

  private branch({ operation, location }: JclStatement, text: string, scope: Scope): void {
    if (operation === 'IF') {
      const expression = parseIf(text, this.stepNamer(scope.prefix));
      if (!expression) this.report(location, 'jcl-syntax', `Cannot read IF ${text}.`, `IF ${text} を解釈できません。`);
      if (scope.guards.length < MAX_NESTING * MAX_NESTING) {
        scope.guards.push({ id: this.guardCount++, branch: 'then', expression, text, location });
      }
      return;
    }
    const guard = scope.guards.length > scope.outerGuards ? scope.guards.pop() : undefined;
    if (!guard)
      this.report(location, 'jcl-syntax', `${operation} has no IF.`, `${operation} に対応する IF がありません。`);
    else if (operation === 'ELSE') scope.guards.push({ ...guard, branch: 'else' });
  }

  private include(name: string, location: Location, scope: Scope): void {
    this.enter('include', name.toUpperCase(), location, (statements) => this.expand(statements, scope));
  }

  /** Hands a member's statements to `use`, unless it is missing or would nest without end. */
  private enter(
    kind: JclUse['kind'],
    name: string,
    location: Location,
    use: (statements: readonly JclStatement[]) => void,
  ): void {
    let statements = kind === 'procedure' ? this.inStream.get(name) : undefined;
    if (!statements) {
      const source = this.library(kind, name);
      this.uses.push({ kind, name, file: source?.path, location });
      if (!source) {
        const en = `The JCL ${kind === 'include' ? 'INCLUDE group' : kind} ${name} was not found.`;
        const ja = `${kind === 'include' ? 'INCLUDE メンバー' : 'プロシージャー'} ${name} が見つかりません。`;
        this.diagnostics.push(problem(location, 'missing-member', en, ja, 'warning'));
        return;
      }
      const scanned = scanJcl(source);
      this.diagnostics.push(...scanned.diagnostics.slice(0, 100));
      statements = scanned.statements;
    }
    if (this.open.includes(`${kind} ${name}`) || this.open.length >= MAX_NESTING) {
      const en = `${name} includes itself, or nests more than ${MAX_NESTING} deep.`;
      this.report(
        location,
        'limit',
        en,
        `${name} が自身を呼び出しているか、入れ子が ${MAX_NESTING} 段を超えています。`,
      );
      return;
    }
    this.open.push(`${kind} ${name}`);
    use(statements);
    this.open.pop();
  }

  private exec(statement: JclStatement, operands: string, scope: Scope): void {
    const { positional, keywords } = parseOperands(operands);
    const called = keywords.has('PGM') ? undefined : (keywords.get('PROC') ?? positional.at(0))?.toUpperCase();
    if (!called && !keywords.get('PGM')) {
      const ja = 'EXEC にプログラムもプロシージャーも指定されていません。';
      this.report(statement.location, 'jcl-syntax', 'EXEC names no program or procedure.', ja);
    }
    const draft: StepDraft = {
      name: this.uniqueName(scope.prefix, statement.name),
      ownName: statement.name,
      prefix: scope.prefix,
      location: statement.location,
      jobLocation: scope.jobLocation ?? statement.location,
      procedure: called ?? scope.procedure,
      parameters: new Map(keywords),
      guards: [...scope.guards],
      dds: [],
    };
    const first = this.steps.length;
    if (called) this.enter('procedure', called, statement.location, (body) => this.call(draft, body, scope));
    const expanded = this.steps.length > first;
    if (!expanded) this.steps.push(draft);
    const steps = this.steps.slice(first);
    if (expanded) overrideExec(steps, keywords);
    scope.target = { steps, called: expanded, step: steps[0], part: 0 };
  }

  private call(caller: StepDraft, body: readonly JclStatement[], scope: Scope): void {
    const symbols = new Map(scope.symbols);
    const header = body.at(0)?.operation === 'PROC' ? body[0] : undefined;
    const given = [...caller.parameters].filter(([keyword]) => !EXEC_KEYWORDS.test(keyword));

    // A default may be written in terms of another parameter, whose given value it must see.
    for (const [name, value] of given) symbols.set(name, symbolValue(value));
    for (const [name, value] of parseOperands(header?.operands ?? '').keywords) {
      if (!caller.parameters.has(name)) symbols.set(name, symbolValue(substitute(value, symbols)));
    }
    this.expandScope(header ? body.slice(1) : body, {
      symbols,
      prefix: `${caller.name}.`,
      procedure: caller.procedure,
      jobLocation: caller.jobLocation,
      guards: [...scope.guards],
      outerGuards: scope.guards.length,
    });
  }

  private uniqueName(prefix: string, written: string): string {
    const plain = prefix + written;
    const name = written && !this.names.has(plain) ? plain : `${plain}#${this.names.size + 1}`;
    this.names.add(name);
    return name;
  }

  private dd(statement: JclStatement, operands: string, scope: Scope): void {
    const { target } = scope;
    // What comes before the first step is JOBLIB, which names only load libraries.
    if (!target) return;
    const { data, location } = statement;
    const lines = /\bSYMBOLS=/i.test(operands) ? data?.lines.map((line) => substitute(line, scope.symbols)) : undefined;
    const draft = draftDd(operands, data && lines ? { ...data, lines } : data, location);
    if (statement.name) {
      const dot = statement.name.lastIndexOf('.');
      const name = statement.name.slice(dot + 1);
      if (dot >= 0 && target.called) {
        const stepName = statement.name.slice(0, dot);
        const step = target.steps.find((candidate) => candidate.ownName === stepName);
        if (!step) {
          const en = `The procedure has no step ${stepName}.`;
          this.report(location, 'jcl-reference', en, `プロシージャーにステップ ${stepName} がありません。`);
          target.dd = [];
          return;
        }
        target.step = step;
      }
      let dd = target.called ? target.step.dds.find((candidate) => candidate.name === name) : undefined;
      if (!dd) target.step.dds.push((dd = { name, parts: [] }));
      target.dd = dd.parts;
      target.part = 0;
    }
    if (!target.dd) return this.report(location, 'jcl-syntax', 'The DD has no name.', 'DD 名がありません。');
    const base = target.dd.at(target.part);
    target.dd[target.part++] = base ? overrideDd(base, draft) : draft;
  }

  private report(location: Location, code: string, en: string, ja: string): void {
    this.diagnostics.push(problem(location, code, en, ja));
  }
}

/** An unqualified PARM goes to the first step and cancels the others'; an unqualified COND goes to every step. */
function overrideExec(steps: readonly StepDraft[], keywords: ReadonlyMap<string, string>): void {
  steps.forEach((step, position) => {
    for (const keyword of ['PARM', 'COND']) {
      const general = keyword === 'PARM' && position > 0 && keywords.has(keyword) ? '' : keywords.get(keyword);
      const value = keywords.get(`${keyword}.${step.ownName}`) ?? general;
      if (value === '') step.parameters.delete(keyword);
      else if (value !== undefined) step.parameters.set(keyword, value);
    }
  });
}

function substitute(text: string, symbols: ReadonlyMap<string, string>): string {
  return text.replace(SYMBOL, (written, name: string | undefined) => symbols.get(name?.toUpperCase() ?? '') ?? written);
}

function symbolValue(written: string): string {
  return unquote(written).slice(0, MAX_SYMBOL_LENGTH);
}

function define(symbols: Map<string, string>, operands: string): void {
  for (const [name, value] of parseOperands(operands).keywords)
    symbols.set(name, symbolValue(substitute(value, symbols)));
}

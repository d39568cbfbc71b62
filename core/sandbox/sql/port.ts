// EXEC SQL for one run: its cursors and prepared statements, the SQLCA, and WHENEVER.
import type { ExecSqlStatement } from '../../cobol/model/index.ts';
import { hostsOf, sqlCode, sqlCommandOf } from '../../mainframe/sql/command.ts';
import { declaredTablesOf } from '../../mainframe/sql/ddl.ts';
import { findWord, isSymbol, type SqlToken, tokensOfText } from '../../mainframe/sql/tokens.ts';
import type { ExecPort, Frame, Invocation, Transfer } from '../../runtime/index.ts';
import { SandboxFailure, unsupported } from '../failure.ts';
import type { Sandbox } from '../sandbox.ts';
import type { Rows, StatementContext } from './database.ts';
import { readHost, writeHost } from './hosts.ts';
import { textOf } from './types.ts';
import { SqlError, type SqlValue } from './values.ts';

type SqlInvocation = Invocation<ExecSqlStatement>;
type Command = ReturnType<typeof sqlCommandOf>;

interface Cursor extends Rows {
  readonly held: boolean;
  /** How many rows have been fetched. */
  position: number;
}

interface Result {
  readonly code: number;
  readonly count?: number;
  readonly truncated?: boolean;
  readonly detail?: string;
}

const NOT_FOUND = 100;
const DONE: Result = { code: 0 };
const ROW_COUNT = 3;

export class SqlPort implements ExecPort<ExecSqlStatement> {
  private readonly sandbox: Sandbox;
  /** By program and name. A cursor's rows are those that its query found when it was opened. */
  private readonly cursors = new Map<string, Cursor>();
  private readonly prepared = new Map<string, readonly SqlToken[]>();

  constructor(sandbox: Sandbox) {
    this.sandbox = sandbox;
  }

  execute(invocation: SqlInvocation): Transfer | undefined {
    const { statement, frame } = invocation;
    const command = sqlCommandOf(statement, frame.program);
    if (!command.executable) return undefined;
    let result: Result;
    try {
      result = this.run(command, invocation);
    } catch (error) {
      if (error instanceof SandboxFailure) return { kind: 'unsupported', message: error.localized };
      if (!(error instanceof SqlError)) throw error;
      result = { code: error.code, detail: error.message };
    }
    fillSqlca(frame, result);
    const event = result.code === NOT_FOUND ? 'not-found' : result.code < 0 ? 'error' : result.truncated && 'warning';
    const target = command.whenever.find((jump) => jump.on === event)?.label.target;
    return target && { kind: 'go-to', target };
  }

  closeCursors(reason: 'commit' | 'rollback'): void {
    for (const [name, cursor] of this.cursors) if (reason === 'rollback' || !cursor.held) this.cursors.delete(name);
  }

  private run(command: Command, invocation: SqlInvocation): Result {
    const { database, catalog } = this.sandbox;
    const { program } = invocation.frame;
    const { tokens, inputs } = command;
    const key = (name: string | undefined): string => `${program.name} ${name}`;
    const cursor = this.cursors.get(key(command.cursor));
    const statementText = (): SqlToken[] => {
      const text = inputs.length > 0 ? readHost(inputs[0], invocation) : null;
      return tokensOfText(text ? textOf(text, catalog.charset) : tokens[tokens.length - 1].text);
    };
    const preparedAs = (name: SqlToken): readonly SqlToken[] => {
      const found = this.prepared.get(key(name.text));
      if (!found) throw new SqlError(-518, name.text);
      return found;
    };
    switch (command.command) {
      case 'SELECT':
      case 'VALUES':
      case 'SET': {
        if (command.outputs.length === 0) return this.change(tokens, command, invocation);
        const { rows } = database.query(tokens, this.context(tokens, command, invocation));
        if (rows.length > 1) throw new SqlError(-811);
        return deliver(rows.at(0), command, invocation);
      }
      case 'OPEN': {
        if (cursor) throw new SqlError(-502, command.cursor);
        if (tokens[0].text === 'OPEN') throw new SqlError(-504, command.cursor);
        const query = tokens.length === 1 ? preparedAs(tokens[0]) : tokens;
        const rows = database.query(query, this.context(query, command, invocation), true);
        this.cursors.set(key(command.cursor), { ...rows, held: command.held, position: 0 });
        return DONE;
      }
      case 'FETCH': {
        const words = invocation.statement.parts.map((part) => part.token.value).slice(1, 4);
        const scrolling = words.find((word) =>
          /^(PRIOR|FIRST|LAST|ABSOLUTE|RELATIVE|BEFORE|AFTER|CURRENT|ROWSET)$/.test(word),
        );
        if (scrolling) throw unsupported(`SQL FETCH ${scrolling}`);
        if (!cursor) throw new SqlError(-501, command.cursor);
        const row = cursor.rows.at(cursor.position++);
        return deliver(cursor.table ? row?.slice(0, -1) : row, command, invocation);
      }
      case 'CLOSE':
        if (!this.cursors.delete(key(command.cursor))) throw new SqlError(-501, command.cursor);
        return DONE;
      case 'PREPARE':
        this.prepared.set(key(tokens[1].text), statementText());
        return DONE;
      case 'EXECUTE':
        return this.change(
          tokens[1].text === 'IMMEDIATE' ? statementText() : preparedAs(tokens[1]),
          command,
          invocation,
        );
      default:
        return this.change(tokens, command, invocation);
    }
  }

  private change(tokens: readonly SqlToken[], command: Command, invocation: SqlInvocation): Result {
    const verb = tokens.at(0)?.text;
    if ((verb === 'COMMIT' || verb === 'ROLLBACK') && findWord(tokens, ['SAVEPOINT']) === tokens.length) {
      // Under CICS only SYNCPOINT may end a unit of work.
      if (invocation.frame.program.usesCics) throw new SqlError(verb === 'COMMIT' ? -925 : -926);
      if (verb === 'COMMIT') this.sandbox.commit();
      else this.sandbox.rollBack();
      return DONE;
    }
    const count = this.sandbox.database.execute(tokens, this.context(tokens, command, invocation));
    return { code: count === 0 && /^(INSERT|UPDATE|DELETE)$/.test(verb ?? '') ? NOT_FOUND : 0, count };
  }

  private context(tokens: readonly SqlToken[], command: Command, invocation: SqlInvocation): StatementContext {
    const { program } = invocation.frame;
    const markers = tokens.filter((token) => isSymbol(token, '?'));
    return {
      hostValues(token) {
        const marker = markers.indexOf(token);
        const hosts = marker < 0 ? hostsOf(token) : command.inputs.slice(marker, marker + 1);
        if (hosts.length === 0) throw new SqlError(marker < 0 ? -312 : -313, token.text);
        return hosts.map((host) => readHost(host, invocation));
      },
      declared: (name) => declaredTablesOf(program).find((table) => table.name === name),
      currentRow: (name, table) => {
        const cursor = this.cursors.get(`${program.name} ${name}`);
        if (!cursor) throw new SqlError(-507, name);
        if (cursor.table !== table) throw new SqlError(cursor.table ? -509 : -510, name);
        const id = cursor.rows[cursor.position - 1]?.at(-1);
        if (!id || id instanceof Uint8Array) throw new SqlError(-508, name);
        return Number(id.unscaled);
      },
    };
  }
}

function deliver(row: readonly SqlValue[] | undefined, { outputs }: Command, invocation: SqlInvocation): Result {
  if (!row) return { code: NOT_FOUND };
  const cut = outputs.slice(0, row.length).map((host, position) => writeHost(host, row[position], invocation));
  return { code: 0, count: 1, truncated: cut.includes(true) };
}

function fillSqlca(frame: Frame, { code, count = 0, truncated, detail = '' }: Result): void {
  frame.find('SQLCODE')?.set(code);
  frame.find('SQLSTATE')?.set(truncated ? '01004' : sqlCode(code).state);
  frame.find('SQLERRMC')?.set(detail);
  frame.find('SQLERRML')?.set(Math.min(detail.length, 70));
  frame.find('SQLWARN0')?.set(truncated ? 'W' : ' ');
  frame.find('SQLWARN1')?.set(truncated ? 'W' : ' ');
  const counts = frame.find('SQLERRD')?.item;
  if (counts) frame.field(counts, [ROW_COUNT])?.set(count);
}

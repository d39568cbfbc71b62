// One description for every statement that asks something of the outside: CALL, CICS, SQL, DL/I and MQ.
import { tokensOf } from '../../cobol/locate.ts';
import type {
  CallStatement,
  DataReference,
  ExecCommandStatement,
  ExecSqlStatement,
  Expression,
  Program,
  Statement,
  Token,
} from '../../cobol/model/index.ts';
import { cicsCommandOf } from '../../mainframe/cics/command.ts';
import { dliRequestOf } from '../../mainframe/ims/request.ts';
import type { DliRequest } from '../../mainframe/ims/model.ts';
import { mqCallOf, type MqCall } from '../../mainframe/mq.ts';
import { sqlCommandOf } from '../../mainframe/sql/command.ts';
import type { Invocation } from '../../runtime/index.ts';
import { callStatuses } from './call-statuses.ts';

export interface SentOperand {
  /** What a test calls it: a CICS option, or the operand's own name. */
  readonly name: string;
  readonly expression: Expression;
  /** The operand that says how many of its bytes count. */
  readonly length?: Expression;
}

export interface Output {
  readonly reference: DataReference;
  /** What a successful reply leaves in the fields that it does not set. */
  readonly rest: 'initial' | 'low-values' | 'unchanged';
  /** The only numbers that the service stores here, where it cannot store any. */
  readonly range?: readonly [least: number, most: number];
  /** The CICS option SET, which hands over storage instead of filling the program's. */
  readonly address?: Expression;
}

export interface Service {
  readonly kind: 'call' | 'cics' | 'sql' | 'dli' | 'mq';
  readonly statement: Statement;
  /** The start of the request's label, such as `CICS READ`. */
  readonly verb: string;
  /** The rest of the label: a name, or the operand that holds it. */
  readonly resource: Expression | string | undefined;
  readonly sent: readonly SentOperand[];
  readonly outputs: readonly Output[];
  /** What the real service can answer besides success. */
  readonly statuses: readonly string[];
  /** For a request that steps through data, what it answers once there is no more. */
  readonly endStatus: string | undefined;
  /** Whether a test that scripts no reply fails. */
  readonly needsReply: boolean;
  readonly form: string;
}

type Description = Omit<Service, 'statement' | 'form'>;

const CICS_ENDS: Readonly<Partial<Record<string, string>>> = {
  READNEXT: 'ENDFILE',
  READPREV: 'ENDFILE',
  'READQ TS': 'ITEMERR',
  'READQ TD': 'QZERO',
  RETRIEVE: 'ENDDATA',
};

/** Commands whose results the doubles work out, so that a reply has nothing to set. */
const COMPUTED = new Set(['ASKTIME', 'FORMATTIME']);

const MQ_NO_MESSAGE = '2033';

function namedOperands(expressions: readonly Expression[]): SentOperand[] {
  const names = expressions.map((expression) => (expression.kind === 'reference' ? expression.item.name : ''));
  return expressions.flatMap((expression, position) => {
    if (expression.kind === 'keyword' || expression.kind === 'address-of') return [];
    const name = names[position];
    const unique = name !== '' && names.indexOf(name) === names.lastIndexOf(name);
    return [{ name: unique ? name : `#${position + 1}`, expression }];
  });
}

function describeCics(statement: ExecCommandStatement): Description {
  const { command, options, resources, reads, writes, into, from, conditions } = cicsCommandOf(statement);
  const valueOf = (option: string): Expression | undefined => options.get(option)?.value;
  const resource = resources.find(({ kind }) => kind !== 'mapset' && (command !== 'RETURN' || kind !== 'transaction'));
  const sent = [...options].flatMap(([name, { value }]): SentOperand[] => {
    if (!value || value === resource?.name || !reads.includes(value) || value === from) return [];
    return value.kind === 'length-of' || value.kind === 'address-of' ? [] : [{ name, expression: value }];
  });
  if (from) {
    const name = [...options].find(([, { value }]) => value === from)?.[0] ?? 'FROM';
    sent.push({ name, expression: from, length: valueOf('LENGTH') ?? valueOf('FLENGTH') });
  }
  const lengths = [valueOf('LENGTH'), valueOf('FLENGTH')];
  const outputs = writes
    .filter((reference) => reference !== valueOf('RESP') && reference !== valueOf('RESP2') && !COMPUTED.has(command))
    .filter((reference) => reference !== valueOf('SET'))
    .map((reference): Output => {
      if (lengths.includes(reference)) return { reference, rest: 'unchanged', range: [0, into?.item.size ?? 32_767] };
      if (reference === from || reads.includes(reference)) return { reference, rest: 'unchanged' };
      return { reference, rest: command === 'RECEIVE MAP' ? 'low-values' : 'initial' };
    });
  const address = valueOf('SET');
  if (address?.kind === 'address-of' && address.operand.kind === 'reference') {
    outputs.push({ reference: address.operand, rest: command === 'RECEIVE MAP' ? 'low-values' : 'initial', address });
  }
  return {
    kind: 'cics',
    verb: `CICS ${command}`,
    resource: resource?.name,
    sent,
    outputs,
    statuses: conditions.map(({ name }) => name),
    endStatus: CICS_ENDS[command],
    needsReply: into !== undefined || command === 'LINK',
  };
}

function describeSql(statement: ExecSqlStatement, program: Program): Description {
  const { command, cursor, tables, inputs, outputs, codes } = sqlCommandOf(statement, program);
  const byCursor = command === 'OPEN' || command === 'FETCH' || command === 'CLOSE';
  return {
    kind: 'sql',
    verb: `SQL ${command}`,
    resource: byCursor ? cursor : tables.at(0)?.name,
    sent: namedOperands(inputs.flatMap(({ variable, indicator }) => (indicator ? [variable, indicator] : [variable]))),
    outputs: outputs.flatMap(({ variable, indicator }): Output[] => [
      { reference: variable, rest: 'initial' },
      ...(indicator ? [{ reference: indicator, rest: 'initial', range: [-1, 0] } as const] : []),
    ]),
    statuses: codes.map(({ code }) => String(code)),
    endStatus: command === 'FETCH' ? '100' : undefined,
    needsReply: command === 'SELECT' || command === 'FETCH',
  };
}

function describeDli(request: DliRequest): Description {
  const { reads, writes, into, pcb, statuses } = request;
  const stepping = /^GH?N/.test(request.function ?? '');
  return {
    kind: 'dli',
    verb: `DLI ${request.function ?? 'CALL'}`,
    resource: request.segments.at(-1),
    sent: namedOperands(reads.filter((operand) => operand !== pcb && (operand !== into || operand === request.from))),
    outputs: writes
      .filter((reference) => reference !== pcb)
      .map((reference) => ({ reference, rest: reference === into && into !== request.from ? 'initial' : 'unchanged' })),
    statuses,
    endStatus: stepping ? (request.function?.endsWith('P') ? 'GE' : 'GB') : undefined,
    needsReply: into !== undefined,
  };
}

function describeMq({ verb, operands, reads, writes, reasons }: MqCall): Description {
  const { buffer, length, dataLength, message, completion, reason, connection, handle } = operands;
  const capacity = buffer?.kind === 'reference' ? buffer.item.size : 0;
  return {
    kind: 'mq',
    verb,
    resource: undefined,
    sent: namedOperands(reads.filter((operand) => operand !== connection && operand !== handle)).map((operand) =>
      operand.expression === buffer ? { ...operand, length } : operand,
    ),
    outputs: writes
      .filter((reference) => ![completion, reason, connection, handle].includes(reference))
      .filter((reference) => (verb === 'MQGET' ? reference !== operands.options : verb === 'MQINQ'))
      .map((reference): Output => {
        if (reference === dataLength) return { reference, rest: 'unchanged', range: [0, capacity] };
        return { reference, rest: reference === message ? 'unchanged' : 'initial' };
      }),
    statuses: reasons.map((each) => String(each.reason)),
    endStatus: verb === 'MQGET' ? MQ_NO_MESSAGE : undefined,
    needsReply: verb === 'MQGET',
  };
}

function describeCall(statement: CallStatement, program: Program): Description {
  const written = statement.arguments.flatMap(({ by, value }) =>
    by === 'reference' && value.kind === 'reference' ? [value] : [],
  );
  return {
    kind: 'call',
    verb: 'CALL',
    resource: statement.target,
    sent: namedOperands(statement.arguments.map(({ value }) => value)),
    outputs: written.map((reference) => ({ reference, rest: 'unchanged' })),
    statuses: callStatuses(statement, program),
    endStatus: undefined,
    needsReply: true,
  };
}

function describe(statement: Statement, program: Program): Description | undefined {
  if (statement.kind === 'exec-sql') return describeSql(statement, program);
  if (statement.kind === 'exec-command' && statement.language === 'CICS') return describeCics(statement);
  if (statement.kind !== 'call' && statement.kind !== 'exec-command') return undefined;
  const request = dliRequestOf(statement);
  if (request) return describeDli(request);
  if (statement.kind !== 'call') return undefined;
  const call = mqCallOf(statement);
  return call ? describeMq(call) : describeCall(statement, program);
}

function sqlWords(statement: ExecSqlStatement): string {
  return statement.parts.map((part) => (part.kind === 'token' ? spelled(part.token) : '?')).join(' ');
}

/** In SQL, double quotes make a name and a prefix makes bytes. */
function spelled({ kind, text, value }: Token): string {
  return kind === 'string' ? text : value;
}

function formOf(statement: Statement, program: Program): string {
  if (statement.kind === 'exec-sql') {
    const { command, cursor } = sqlCommandOf(statement, program);
    const declares = (other: Statement): other is ExecSqlStatement =>
      other.kind === 'exec-sql' &&
      sqlCommandOf(other, program).command === 'DECLARE CURSOR' &&
      sqlCommandOf(other, program).cursor === cursor;
    const query = command === 'OPEN' ? [...program.dataDivisionExecs, ...program.statements].find(declares) : undefined;
    return sqlWords(query ?? statement);
  }
  if (statement.kind !== 'exec-command') return '';
  const words = statement.options.map(({ name, tokens, value, references }) => {
    if (!tokens || value) return value?.kind === 'length-of' ? `${name}(${sizeOf(value.operand)})` : name;
    const operands = new Set(references.flatMap((reference) => tokensOf(program.compilation, reference)));
    return `${name}(${tokens.map((token) => (operands.has(token) ? '?' : spelled(token))).join(' ')})`;
  });
  return words.join(' ');
}

function sizeOf(operand: Expression): number | string {
  return operand.kind === 'reference' ? operand.item.size : '?';
}

const services = new WeakMap<Statement, Service | undefined>();

/** Undefined for a statement that asks nothing of the outside. */
export function serviceOf(program: Program, statement: Statement): Service | undefined {
  if (services.has(statement)) return services.get(statement);
  const description = describe(statement, program);
  const service = description && { ...description, statement, form: formOf(statement, program) };
  services.set(statement, service);
  return service;
}

export function resourceOf({ resource }: Service, invocation: Invocation): string | undefined {
  if (typeof resource !== 'object') return resource;
  const name = invocation.operand(resource).text();
  return name
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim()
    .toUpperCase();
}

/** What a test calls the request, such as `CICS READ ACCOUNTS`. */
export function labelOf(service: Service, invocation: Invocation): string {
  const resource = resourceOf(service, invocation);
  return resource ? `${service.verb} ${resource}` : service.verb;
}

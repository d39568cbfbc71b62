// What a call of the MQ interface means: which argument is which, and what can come back.
import type { CallStatement, DataReference, Expression } from '../cobol/model/index.ts';
import { calledName } from './constants.ts';

export type MqRole =
  | 'manager'
  | 'options'
  | 'connection'
  | 'object'
  | 'handle'
  | 'message'
  | 'length'
  | 'buffer'
  | 'dataLength'
  | 'other'
  | 'completion'
  | 'reason';

export interface MqReason {
  readonly completion: 1 | 2;
  readonly reason: number;
}

export interface MqCall {
  /** MQOPEN, MQGET and so on, whichever stub name the program calls. */
  readonly verb: string;
  /** `object` is the MQOD, `message` the MQMD, and `handle` the object handle that ties a get or put to its open. */
  readonly operands: Readonly<Partial<Record<MqRole, Expression>>>;
  /** For MQOPEN and MQPUT1, the ObjectName inside the MQOD. */
  readonly queueName: DataReference | undefined;
  readonly access: 'read' | 'create' | undefined;
  readonly reads: readonly Expression[];
  readonly writes: readonly DataReference[];
  /** What can come back besides success, the likeliest first. */
  readonly reasons: readonly MqReason[];
}

/** Arguments in order: `<` is written by the call, `=` is read and written, and the rest are read. */
const VERBS: Readonly<Partial<Record<string, readonly [roles: string, ...reasons: number[]]>>> = {
  MQCONN: ['manager <connection', 2059, 2058, 2035],
  MQCONNX: ['manager =options <connection', 2059, 2058, 2035],
  MQDISC: ['=connection', 2018, 2009],
  MQOPEN: ['connection =object options <handle', 2085, 2035, 2009],
  MQCLOSE: ['connection =handle options', 2019, 2009],
  MQGET: ['connection handle =message =options length <buffer <dataLength', 2033, 2080, 2016, 2009],
  MQPUT: ['connection handle =message =options length buffer', 2053, 2051, 2030, 2009],
  MQPUT1: ['connection =object =message =options length buffer', 2085, 2053, 2051, 2009],
  MQINQ: ['connection handle other other other <other other <other', 2038, 2009],
  MQSET: ['connection handle other other other other other other', 2040, 2009],
  MQCMIT: ['connection', 2003, 2009],
  MQBACK: ['connection', 2009],
};

const STUB_SUFFIXES: Readonly<Partial<Record<string, string>>> = {
  CONN: 'MQCONN',
  CONX: 'MQCONNX',
  DISC: 'MQDISC',
  OPEN: 'MQOPEN',
  CLOS: 'MQCLOSE',
  GET: 'MQGET',
  PUT: 'MQPUT',
  PUT1: 'MQPUT1',
  INQ: 'MQINQ',
  SET: 'MQSET',
  COMM: 'MQCMIT',
  BACK: 'MQBACK',
};

const TRUNCATED_MESSAGE = 2080;
export const OBJECT_NAME_OFFSET = 12;
export const OBJECT_NAME_LENGTH = 48;

/** The MQ verb behind a called name: itself, or a batch or CICS stub such as CSQBOPEN. */
export function mqVerbOf(name: string): string | undefined {
  return Object.hasOwn(VERBS, name) ? name : /^CSQ[BC]/.test(name) ? STUB_SUFFIXES[name.slice(4)] : undefined;
}

/** `name` is what the statement calls, for a caller that knows better than the source can show. */
export function mqCallOf(statement: CallStatement, name = calledName(statement)): MqCall | undefined {
  const verb = mqVerbOf(name ?? '');
  const entry = verb === undefined ? undefined : VERBS[verb];
  if (verb === undefined || !entry) return undefined;
  const [roles, ...reasons] = entry;
  const operands: Partial<Record<MqRole, Expression>> = {};
  const reads: Expression[] = [];
  const writes: DataReference[] = [];
  `${roles} <completion <reason`.split(' ').forEach((role, position) => {
    const value = statement.arguments.at(position)?.value;
    if (!value) return;
    operands[role.replace(/^[<=]/, '') as MqRole] = value;
    if (!role.startsWith('<')) reads.push(value);
    if (/^[<=]/.test(role) && value.kind === 'reference') writes.push(value);
  });
  return {
    verb,
    operands,
    queueName: objectNameOf(operands.object),
    access: verb === 'MQGET' ? 'read' : verb.startsWith('MQPUT') ? 'create' : undefined,
    reads,
    writes,
    reasons: reasons.map((reason) => ({ completion: reason === TRUNCATED_MESSAGE ? 1 : 2, reason })),
  };
}

function objectNameOf(descriptor: Expression | undefined): DataReference | undefined {
  if (descriptor?.kind !== 'reference') return undefined;
  const offset = descriptor.item.offset + OBJECT_NAME_OFFSET;
  const pending = [descriptor.item];
  for (const item of pending) {
    if (item.offset === offset && item.size === OBJECT_NAME_LENGTH) return { ...descriptor, item };
    pending.push(...item.children);
  }
  return undefined;
}

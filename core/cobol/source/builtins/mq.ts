// The IBM MQ structures and constants. A member ending in V has initial values, and one ending in L has none.
import { type BuiltinMembers, entry, pairs } from './entries.ts';
import { MQ_FORMATS, MQ_NUMBERS } from './mq-constants.ts';

type Field = readonly [clauses: string, value: string];

const number = (value = 0): Field => ['PIC S9(9) BINARY', String(value)];
const text = (length: number, value?: string): Field => [`PIC X(${length})`, value ? `'${value}'` : 'SPACES'];
const bytes = (length: number): Field => [`PIC X(${length})`, 'LOW-VALUES'];
const POINTER: Field = ['POINTER', 'NULL'];
const NAME = text(48);

const DESCRIPTOR_VERSION_1 = {
  REPORT: number(),
  MSGTYPE: number(8),
  EXPIRY: number(-1),
  FEEDBACK: number(),
  ENCODING: number(785),
  CODEDCHARSETID: number(),
  FORMAT: text(8),
  PRIORITY: number(-1),
  PERSISTENCE: number(2),
  MSGID: bytes(24),
  CORRELID: bytes(24),
  BACKOUTCOUNT: number(),
  REPLYTOQ: NAME,
  REPLYTOQMGR: NAME,
  USERIDENTIFIER: text(12),
  ACCOUNTINGTOKEN: bytes(32),
  APPLIDENTITYDATA: text(32),
  PUTAPPLTYPE: number(),
  PUTAPPLNAME: text(28),
  PUTDATE: text(8),
  PUTTIME: text(8),
  APPLORIGINDATA: text(4),
};

const DESTINATION_COUNTS = { KNOWNDESTCOUNT: number(), UNKNOWNDESTCOUNT: number(), INVALIDDESTCOUNT: number() };

/** The fields after each structure's identifier and version. */
const STRUCTURES: Readonly<Record<string, Readonly<Record<string, Field>>>> = {
  MD1: DESCRIPTOR_VERSION_1,
  MD: {
    ...DESCRIPTOR_VERSION_1,
    GROUPID: bytes(24),
    MSGSEQNUMBER: number(1),
    OFFSET: number(),
    MSGFLAGS: number(),
    ORIGINALLENGTH: number(-1),
  },
  OD: {
    OBJECTTYPE: number(1),
    OBJECTNAME: NAME,
    OBJECTQMGRNAME: NAME,
    DYNAMICQNAME: text(48, 'CSQ.*'),
    ALTERNATEUSERID: text(12),
    RECSPRESENT: number(),
    ...DESTINATION_COUNTS,
    OBJECTRECOFFSET: number(),
    RESPONSERECOFFSET: number(),
    OBJECTRECPTR: POINTER,
    RESPONSERECPTR: POINTER,
    ALTERNATESECURITYID: bytes(40),
    RESOLVEDQNAME: NAME,
    RESOLVEDQMGRNAME: NAME,
  },
  GMO: {
    OPTIONS: number(),
    WAITINTERVAL: number(),
    SIGNAL1: POINTER,
    SIGNAL2: number(),
    RESOLVEDQNAME: NAME,
    MATCHOPTIONS: number(3),
    GROUPSTATUS: text(1),
    SEGMENTSTATUS: text(1),
    SEGMENTATION: text(1),
    RESERVED1: text(1),
    MSGTOKEN: bytes(16),
    RETURNEDLENGTH: number(-1),
  },
  PMO: {
    OPTIONS: number(),
    TIMEOUT: number(-1),
    CONTEXT: number(),
    ...DESTINATION_COUNTS,
    RESOLVEDQNAME: NAME,
    RESOLVEDQMGRNAME: NAME,
    RECSPRESENT: number(),
    PUTMSGRECFIELDS: number(),
    PUTMSGRECOFFSET: number(),
    RESPONSERECOFFSET: number(),
    PUTMSGRECPTR: POINTER,
    RESPONSERECPTR: POINTER,
  },
  TM: {
    QNAME: NAME,
    PROCESSNAME: NAME,
    TRIGGERDATA: text(64),
    APPLTYPE: number(),
    APPLID: text(256),
    ENVDATA: text(128),
    USERDATA: text(128),
  },
  DLH: {
    REASON: number(),
    DESTQNAME: NAME,
    DESTQMGRNAME: NAME,
    ENCODING: number(),
    CODEDCHARSETID: number(),
    FORMAT: text(8),
    PUTAPPLTYPE: number(),
    PUTAPPLNAME: text(28),
    PUTDATE: text(8),
    PUTTIME: text(8),
  },
};

function field(level: number, name: string, [clauses, value]: Field, initialised = true): string {
  return entry(level, name, initialised ? `${clauses} VALUE ${value}` : clauses);
}

function structure(member: string, initialised: boolean): string[] {
  const name = member.replace(/\d$/, '');
  const fields = { STRUCID: text(4, name), VERSION: number(1), ...STRUCTURES[member] };
  return [
    entry(10, `MQ${name}`),
    ...Object.entries(fields).map(([own, each]) => field(15, `MQ${name}-${own}`, each, initialised)),
  ];
}

function constants(): string[] {
  const fields: [string, Field][] = [
    ...Object.entries(MQ_NUMBERS).flatMap(([prefix, list]) =>
      pairs(list).map(([name, value]): [string, Field] => [`${prefix}-${name}`, number(Number(value))]),
    ),
    ...pairs(MQ_FORMATS).map(([name, value]): [string, Field] => [`MQFMT-${name}`, text(8, value)]),
    ...['MD', 'OD', 'GMO', 'PMO', 'TM', 'DLH'].map((name): [string, Field] => [`MQ${name}-STRUC-ID`, text(4, name)]),
    ...Object.entries({
      'MQMI-NONE': bytes(24),
      'MQCI-NONE': bytes(24),
      'MQGI-NONE': bytes(24),
      'MQACT-NONE': bytes(32),
    }),
  ];
  return fields.map(([name, each]) => field(10, name, each));
}

export const MQ_MEMBERS: BuiltinMembers = {
  CMQV: constants,
  ...Object.fromEntries(
    Object.keys(STRUCTURES).flatMap((name) => [
      [`CMQ${name}V`, (): string[] => structure(name, true)],
      [`CMQ${name}L`, (): string[] => structure(name, false)],
    ]),
  ),
};

// CICS exceptional conditions: their RESP values, and the abends that they cause when nothing handles them.
import { CICS_RESPONSES } from '../../cobol/parser/cics-values.ts';
import type { CicsCondition } from './model.ts';

/** An empty abend code means that the default is to carry on. */
const ABENDS = {
  ERROR: 'AEIA',
  EOF: 'AEID',
  EODS: 'AEIE',
  EOC: '',
  TERMIDERR: 'AEIK',
  FILENOTFOUND: 'AEIL',
  NOTFND: 'AEIM',
  DUPREC: 'AEIN',
  DUPKEY: 'AEIO',
  INVREQ: 'AEIP',
  IOERR: 'AEIQ',
  NOSPACE: 'AEIR',
  NOTOPEN: 'AEIS',
  ENDFILE: 'AEIT',
  ILLOGIC: 'AEIU',
  LENGERR: 'AEIV',
  QZERO: 'AEIW',
  SIGNAL: '',
  ITEMERR: 'AEIZ',
  PGMIDERR: 'AEI0',
  TRANSIDERR: 'AEI1',
  ENDDATA: 'AEI2',
  EXPIRED: '',
  MAPFAIL: 'AEI9',
  INVMPSZ: 'AEYB',
  NOSTG: '',
  QIDERR: 'AEYH',
  SYSIDERR: 'AEYQ',
  ENQBUSY: '',
  ENVDEFERR: 'AEYT',
  USERIDERR: 'AEYX',
  NOTAUTH: 'AEY7',
  SUPPRESSED: 'AEXF',
  ROLLEDBACK: 'AEXJ',
  DISABLED: 'AEXL',
  CONTAINERERR: 'AEZJ',
  CHANNELERR: 'AEZV',
} as const;

export type ConditionName = keyof typeof ABENDS;

export function cicsCondition(name: ConditionName): CicsCondition {
  return { name, resp: CICS_RESPONSES.get(name) ?? 0, abend: ABENDS[name] || undefined };
}

/** Any condition that DFHRESP knows, except NORMAL. A rare one has its own name for an abend code. */
export function conditionNamed(name: string): CicsCondition | undefined {
  if (Object.hasOwn(ABENDS, name)) return cicsCondition(name as ConditionName);
  const resp = CICS_RESPONSES.get(name);
  return resp ? { name, resp, abend: name } : undefined;
}

// CICS exceptional conditions: their RESP values, and the abends that they cause when nothing handles them.
import type { CicsCondition } from './model.ts';

/** An empty abend code means that the default is to carry on. */
const CONDITIONS = {
  ERROR: [1, 'AEIA'],
  EOF: [4, 'AEID'],
  EODS: [5, 'AEIE'],
  EOC: [6, ''],
  TERMIDERR: [11, 'AEIK'],
  FILENOTFOUND: [12, 'AEIL'],
  NOTFND: [13, 'AEIM'],
  DUPREC: [14, 'AEIN'],
  DUPKEY: [15, 'AEIO'],
  INVREQ: [16, 'AEIP'],
  IOERR: [17, 'AEIQ'],
  NOSPACE: [18, 'AEIR'],
  NOTOPEN: [19, 'AEIS'],
  ENDFILE: [20, 'AEIT'],
  ILLOGIC: [21, 'AEIU'],
  LENGERR: [22, 'AEIV'],
  QZERO: [23, 'AEIW'],
  ITEMERR: [26, 'AEIZ'],
  PGMIDERR: [27, 'AEI0'],
  TRANSIDERR: [28, 'AEI1'],
  ENDDATA: [29, 'AEI2'],
  EXPIRED: [31, ''],
  MAPFAIL: [36, 'AEI9'],
  INVMPSZ: [38, 'AEYB'],
  NOSTG: [42, ''],
  QIDERR: [44, 'AEYH'],
  SYSIDERR: [53, 'AEYQ'],
  ENQBUSY: [55, ''],
  ENVDEFERR: [56, 'AEYT'],
  USERIDERR: [69, 'AEYX'],
  NOTAUTH: [70, 'AEY7'],
  SUPPRESSED: [72, 'AEXF'],
  ROLLEDBACK: [82, 'AEXJ'],
  DISABLED: [84, 'AEXL'],
  CONTAINERERR: [110, 'AEZJ'],
  CHANNELERR: [122, 'AEZV'],
} as const satisfies Record<string, readonly [resp: number, abend: string]>;

export type ConditionName = keyof typeof CONDITIONS;

export function cicsCondition(name: ConditionName): CicsCondition {
  const [resp, abend] = CONDITIONS[name];
  return { name, resp, abend: abend || undefined };
}

/** The character that each attention key leaves in EIBAID. */
export const AID_CHARACTERS: Readonly<Partial<Record<string, string>>> = {
  ENTER: "'",
  CLEAR: '_',
  PA1: '%',
  PA2: '>',
  PA3: ',',
  ...Object.fromEntries([...'123456789:#@ABCDEFGHI¢.<'].map((character, index) => [`PF${index + 1}`, character])),
};

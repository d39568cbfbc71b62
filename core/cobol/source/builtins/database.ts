// The Db2 communication and descriptor areas, and the DL/I interface block.
import { type BuiltinMembers, entries, entry } from './entries.ts';

const HALFWORD = 'PIC S9(4) COMP-5';
const FULLWORD = 'PIC S9(9) COMP-5';

export const DATABASE_MEMBERS: BuiltinMembers = {
  SQLCA: () => [
    entry(1, 'SQLCA'),
    ...entries(5, { SQLCAID: 'PIC X(8)', SQLCABC: FULLWORD, SQLCODE: FULLWORD, SQLERRM: '' }),
    ...entries(49, { SQLERRML: HALFWORD, SQLERRMC: 'PIC X(70)' }),
    ...entries(5, { SQLERRP: 'PIC X(8)', SQLERRD: `OCCURS 6 ${FULLWORD}`, SQLWARN: '' }),
    ...[...'01234567'].map((flag) => entry(10, `SQLWARN${flag}`, 'PIC X')),
    entry(5, 'SQLEXT'),
    ...entries(10, { SQLWARN8: 'PIC X', SQLWARN9: 'PIC X', SQLWARNA: 'PIC X', SQLSTATE: 'PIC X(5)' }),
  ],
  SQLDA: () => [
    entry(1, 'SQLDA'),
    ...entries(5, { SQLDAID: 'PIC X(8)', SQLDABC: FULLWORD, SQLN: HALFWORD, SQLD: HALFWORD }),
    entry(5, 'SQLVAR', 'OCCURS 0 TO 750 DEPENDING ON SQLN'),
    ...entries(10, { SQLTYPE: HALFWORD, SQLLEN: HALFWORD, SQLDATA: 'POINTER', SQLIND: 'POINTER', SQLNAME: '' }),
    ...entries(49, { SQLNAMEL: HALFWORD, SQLNAMEC: 'PIC X(30)' }),
  ],
  DLIDIB: () => [
    entry(1, 'DLZDIB'),
    ...entries(2, {
      DIBVER: 'PIC X(2)',
      DIBSTAT: 'PIC X(2)',
      DIBSEGM: 'PIC X(8)',
      DIBFIL01: 'PIC X',
      DIBFIL02: 'PIC X',
      DIBSEGLV: 'PIC X(2)',
      DIBKFBL: 'PIC S9(4) COMP',
      DIBDBDNM: 'PIC X(8)',
      DIBDBORG: 'PIC X(8)',
      DIBFIL03: 'PIC X(6)',
    }),
  ],
};

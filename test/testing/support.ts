// Small programs, and tests for them written as YAML.
import { parseSuite } from '../../core/testing/format/suite-file.ts';
import { failureLines } from '../../core/testing/outputs/failure-text.ts';
import { harnessFor, runSuites } from '../../core/testing/run-suites.ts';
import { programText, type ProgramParts } from '../support/cobol.ts';
import { codebaseOf } from '../support/codebase.ts';

export function codebaseWith(main: ProgramParts, ...others: ProgramParts[]) {
  const files = [main, ...others].map((parts) => [`${parts.name ?? 'MAIN'}.cbl`, programText(parts)]);
  return codebaseOf(Object.fromEntries(files), { format: 'free' });
}

export function harnessOf(main: ProgramParts, ...others: ProgramParts[]) {
  return harnessFor(codebaseWith(main, ...others), 'MAIN');
}

export function suiteOf(text: string | Uint8Array) {
  return parseSuite('main.test.yaml', typeof text === 'string' ? new TextEncoder().encode(text) : text);
}

/** The suite whose one test has this YAML as its body. */
export function oneTest(body: string) {
  return `version: 1\nprogram: MAIN\ntests:\n  - name: case\n${body.replace(/^\n/, '').replace(/^/gm, '    ')}\n`;
}

/** What the test's failure says; nothing where it passes. */
export function failuresOf(main: ProgramParts, body: string, ...others: ProgramParts[]) {
  const [result] = runSuites(codebaseWith(main, ...others), [suiteOf(oneTest(body))]).suites[0].tests;
  const lines = failureLines(result, 'en');
  if (result.passed !== (lines.length === 0)) throw new Error('The verdict and its reasons disagree.');
  return lines;
}

/** Gives 10% off orders over 1000, rejects unknown customers, and stops on an I/O error. */
export const BILLING: ProgramParts = {
  select: `SELECT ORDERS ASSIGN TO ORDERDD FILE STATUS IS STAT.
SELECT CUSTOMERS ASSIGN TO CUSTDD ORGANIZATION INDEXED ACCESS RANDOM RECORD KEY CUSTOMER-ID.
SELECT BILLS ASSIGN TO BILLDD.`,
  files: `FD ORDERS. 01 ORDER-AREA PIC X(12).
FD CUSTOMERS. 01 CUSTOMER. 05 CUSTOMER-ID PIC 9(4). 05 CUSTOMER-NAME PIC X(10). 05 GRADE PIC X. 88 GOLD VALUE 'G'.
FD BILLS. 01 BILL. 05 BILL-NAME PIC X(10). 05 BILL-AMOUNT PIC S9(7) COMP-3.`,
  data: `01 STAT PIC XX.
01 AN-ORDER. 05 ORDER-CUSTOMER PIC 9(4). 05 AMOUNT PIC S9(7) COMP-3. 05 FILLER PIC X(4).
01 REJECTS PIC 9(3) VALUE 0.
01 ABEND-CODE PIC S9(9) COMP VALUE 12.`,
  procedure: `MAIN-LINE.
  OPEN INPUT ORDERS CUSTOMERS OUTPUT BILLS
  PERFORM UNTIL STAT = '10'
    READ ORDERS INTO AN-ORDER
    EVALUATE STAT
      WHEN '00' PERFORM ONE-ORDER
      WHEN '10' CONTINUE
      WHEN OTHER CALL 'CEE3ABD' USING ABEND-CODE
    END-EVALUATE
  END-PERFORM
  DISPLAY 'REJECTED ' REJECTS
  CLOSE ORDERS CUSTOMERS BILLS
  IF REJECTS > 0 MOVE 4 TO RETURN-CODE END-IF
  GOBACK.
ONE-ORDER.
  MOVE ORDER-CUSTOMER TO CUSTOMER-ID
  READ CUSTOMERS
    INVALID KEY ADD 1 TO REJECTS
    NOT INVALID KEY
      MOVE CUSTOMER-NAME TO BILL-NAME
      PERFORM PRICE
      WRITE BILL
  END-READ.
PRICE.
  IF AMOUNT > 1000 AND GOLD
    COMPUTE BILL-AMOUNT ROUNDED = AMOUNT * 0.9
  ELSE
    MOVE AMOUNT TO BILL-AMOUNT
  END-IF.`,
};

export function changed(parts: ProgramParts, from: string, to: string): ProgramParts {
  if (!parts.procedure!.includes(from)) throw new Error(`No ${from} to change.`);
  return { ...parts, procedure: parts.procedure!.replace(from, to) };
}

/** Looks an account up under CICS, logs it in Db2, and shows it. */
export const ENQUIRY: ProgramParts = {
  data: `EXEC SQL INCLUDE SQLCA END-EXEC.
COPY DFHAID.
01 STATE. 05 STEP-NO PIC 9. 05 ACCOUNT-NO PIC 9(6).
01 ACCOUNT. 05 ACCOUNT-KEY PIC 9(6). 05 BALANCE PIC S9(7) COMP-3.
01 OWNER PIC X(8).
01 OWNER-NULL PIC S9(4) COMP.
01 ANSWER PIC S9(8) COMP.
01 LINE-OUT PIC X(20).`,
  linkage: '01 DFHCOMMAREA PIC X(7).',
  procedure: `MAIN-LINE.
  IF EIBCALEN = 0 EXEC CICS ABEND ABCODE('NOCA') END-EXEC END-IF
  MOVE DFHCOMMAREA TO STATE
  IF EIBAID = DFHPF3 EXEC CICS XCTL PROGRAM('MENU') END-EXEC END-IF
  MOVE ACCOUNT-NO TO ACCOUNT-KEY
  EXEC CICS READ FILE('ACCOUNTS') INTO(ACCOUNT) RIDFLD(ACCOUNT-KEY) RESP(ANSWER) END-EXEC
  EVALUATE TRUE
    WHEN ANSWER = DFHRESP(NOTFND) MOVE 'NO SUCH ACCOUNT' TO LINE-OUT
    WHEN ANSWER NOT = DFHRESP(NORMAL) MOVE 'FILE ERROR' TO LINE-OUT
    WHEN BALANCE < -500 MOVE 'OVERDRAWN' TO LINE-OUT
    WHEN OTHER PERFORM FIND-OWNER
  END-EVALUATE
  EXEC CICS SEND TEXT FROM(LINE-OUT) END-EXEC
  MOVE 2 TO STEP-NO
  EXEC CICS RETURN TRANSID('ENQ1') COMMAREA(STATE) END-EXEC.
FIND-OWNER.
  EXEC SQL SELECT NAME INTO :OWNER :OWNER-NULL FROM OWNERS WHERE ID = :ACCOUNT-KEY END-EXEC
  EVALUATE TRUE
    WHEN SQLCODE = 100 MOVE 'NO OWNER' TO LINE-OUT
    WHEN SQLCODE < 0 MOVE 'SQL ERROR' TO LINE-OUT
    WHEN OWNER-NULL < 0 MOVE 'UNNAMED' TO LINE-OUT
    WHEN OTHER MOVE OWNER TO LINE-OUT
  END-EVALUATE.`,
};

// How fast a loaded program resets and runs a small in-memory case, with coverage on, as the test generator does.
import { compile } from '../../../core/cobol/compile.ts';
import { createRunUnit, MemoryFiles } from '../../../core/runtime/index.ts';

const RUNS = 30_000;

const TEXT = `
IDENTIFICATION DIVISION. PROGRAM-ID. TOTALS.
ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL.
  SELECT SALES ASSIGN TO SALES.
  SELECT PRICES ASSIGN TO PRICES ORGANIZATION INDEXED ACCESS RANDOM RECORD KEY PRICE-KEY.
  SELECT BILLS ASSIGN TO BILLS.
DATA DIVISION. FILE SECTION.
FD SALES. 01 SALE. 05 SALE-KEY PIC X(2). 05 SALE-COUNT PIC 9(3).
FD PRICES. 01 PRICE. 05 PRICE-KEY PIC X(2). 05 PRICE-YEN PIC 9(3).
FD BILLS. 01 BILL. 05 BILL-KEY PIC X(2). 05 BILL-YEN PIC ZZZ,ZZ9.
WORKING-STORAGE SECTION.
01 TOTAL PIC S9(9) COMP-3 VALUE 0.
01 SPARE PIC X(20000).
PROCEDURE DIVISION.
  OPEN INPUT SALES PRICES OUTPUT BILLS
  PERFORM UNTIL SALE = HIGH-VALUES
    READ SALES AT END MOVE HIGH-VALUES TO SALE NOT AT END PERFORM ONE-SALE END-READ
  END-PERFORM
  CLOSE SALES PRICES BILLS
  DISPLAY TOTAL
  STOP RUN.
ONE-SALE.
  MOVE SALE-KEY TO PRICE-KEY BILL-KEY
  READ PRICES INVALID KEY MOVE 0 TO PRICE-YEN END-READ
  COMPUTE BILL-YEN = SALE-COUNT * PRICE-YEN
  COMPUTE TOTAL = TOTAL + SALE-COUNT * PRICE-YEN
  WRITE BILL.
`;

export function rerunsPerSecond(byProcessorTime: boolean): number {
  const clock = (): number => {
    const { user, system } = process.cpuUsage();
    return byProcessorTime ? (user + system) / 1e6 : performance.now() / 1000;
  };
  const [program] = compile({ path: 'TOTALS.cbl', text: TEXT, encoding: 'utf8' }, { format: 'free' }).programs;
  const unit = createRunUnit({ charset: 'latin1', instrument: { coverage: true } });
  const [sales, prices] = [
    ['AA002', 'BB003', 'CC004'],
    ['AA100', 'BB250'],
  ].map((records) => records.map((record) => new TextEncoder().encode(record)));
  const started = clock();
  for (let run = 0; run < RUNS; run++) {
    const files = new MemoryFiles();
    files.set('SALES', sales);
    files.set('PRICES', prices);
    unit.reset();
    const { output } = unit.run({ program, ports: { files }, limits: { steps: 1000 } });
    if (output !== '000000950\n') throw new Error(`Run ${run} printed ${output}`);
  }
  return RUNS / (clock() - started);
}

// Small systems for the assistant's tests.

export function fixed(text: string) {
  return text
    .replace(/^\n/, '')
    .split('\n')
    .map((line, position) => `${String((position + 1) * 10).padStart(6, '0')}${line}`)
    .join('\n');
}

export const FEE = fixed(`
 IDENTIFICATION DIVISION.
 PROGRAM-ID. FEE.
 DATA DIVISION.
 WORKING-STORAGE SECTION.
 01 RATE     PIC 9V99.
 LINKAGE SECTION.
 COPY ORDER.
 PROCEDURE DIVISION USING AN-ORDER.
 MAIN-LINE.
     PERFORM WORK-OUT
     GOBACK.
* Large orders get the partner's rate.
 WORK-OUT.
     IF AMOUNT > 100
         MOVE 0.05 TO RATE
     ELSE
         MOVE 0.10 TO RATE
     END-IF
     COMPUTE CHARGE = AMOUNT * RATE
     IF POSTCODE = "9876543" MOVE ZERO TO CHARGE END-IF.
 UNUSED.
     DISPLAY "NEVER".
`);

export const ORDER = fixed(`
 01 AN-ORDER.
    05 POSTCODE PIC X(7).
    05 AMOUNT   PIC 9(5).
    05 CHARGE   PIC 9(5).
`);

export const SYSTEM = { 'src/FEE.cbl': FEE, 'copy/ORDER.cpy': ORDER };

export const WORK_OUT = { kind: 'paragraph', program: 'FEE', paragraph: 'WORK-OUT' } as const;

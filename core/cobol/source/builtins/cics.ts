// The CICS EXEC interface block, and the attention and attribute constants of 3270 terminals.
import { type BuiltinMembers, entries, entry, pairs } from './entries.ts';

const PACKED = 'PIC S9(7) COMP-3';
const HALFWORD = 'PIC S9(4) COMP';
const FULLWORD = 'PIC S9(8) COMP';

const ATTENTION_KEYS = `
  NULL=X00 ENTER=' CLEAR=_ CLRP=X6A PEN== OPID=W MSRE=X STRF=h TRIG=" PA1=% PA2=> PA3=,
  PF1=1 PF2=2 PF3=3 PF4=4 PF5=5 PF6=6 PF7=7 PF8=8 PF9=9 PF10=: PF11=# PF12=@
  PF13=A PF14=B PF15=C PF16=D PF17=E PF18=F PF19=G PF20=H PF21=I PF22=[ PF23=. PF24=<`;

const ATTRIBUTES = `
  BMPEM=X19 BMPNL=X15 BMPFF=X0C BMPCR=X0D BMASK=0 BMUNP=SPACE BMUNN=& BMPRO=- BMBRY=H BMDAR=< BMFSE=A BMPRF=/
  BMASF=1 BMASB=8 BMEOF=X80 BMCUR=X02 BMEC=X82 BMFLG=X00 BMDET=XFF BMPSO=X0E BMPSI=X0F SA=X28 COLOR=X42 PS=X43
  HLT=X41 3270=XC0 VAL=XC1 OUTLN=XC2 BKTRN=X46 ALL=X00 ERROR=X3F DFT=XFF DFCOL=X00 BLUE=1 RED=2 PINK=3 GREEN=4
  TURQ=5 YELLO=6 NEUTR=7 BASE=X00 DFHI=X00 BLINK=1 REVRS=2 UNDLN=4 MFIL=X04 MENT=X02 MFE=X06 MT=X01 MFT=X05
  MET=X03 MFET=X07 UNNOD=( UNIMD=I UNNUM=J UNNUB=Q UNINT=R UNNON=) PROTI=Y PROTN=% DFFR=X00 UNDER=X01 RIGHT=X02
  OVER=X04 LEFT=X08 BOX=X0F SOSI=X01 TRANS=0 OPAQ=XFF`;

function literal(value: string): string {
  if (value === 'SPACE') return value;
  if (/^X..$/.test(value)) return `X'${value.slice(1)}'`;
  return value === "'" ? `"'"` : `'${value}'`;
}

/** A value that has a printable character is written as one, so that it suits any storage character set. */
function constants(list: string): string[] {
  return pairs(list).flatMap(([name, value]) => [
    entry(2, `DFH${name}`, `PIC X VALUE ${literal(value)}`),
    ...(name === 'BMFLG' ? entries(88, { DFHERASE: "VALUES X'80' X'82'", DFHCURSR: "VALUES X'02' X'82'" }) : []),
  ]);
}

function flags(names: string): string[] {
  return names.split(' ').map((name) => entry(2, `EIB${name}`, 'PIC X'));
}

export const CICS_MEMBERS: BuiltinMembers = {
  DFHEIBLK: () => [
    entry(1, 'DFHEIBLK'),
    ...entries(2, {
      EIBTIME: PACKED,
      EIBDATE: PACKED,
      EIBTRNID: 'PIC X(4)',
      EIBTASKN: PACKED,
      EIBTRMID: 'PIC X(4)',
      DFHEIGDI: HALFWORD,
      EIBCPOSN: HALFWORD,
      EIBCALEN: HALFWORD,
      EIBAID: 'PIC X',
      EIBFN: 'PIC X(2)',
      EIBRCODE: 'PIC X(6)',
      EIBDS: 'PIC X(8)',
      EIBREQID: 'PIC X(8)',
      EIBRSRCE: 'PIC X(8)',
    }),
    ...flags('SYNC FREE RECV SEND ATT EOC FMH COMPL SIG CONF ERR'),
    entry(2, 'EIBERRCD', 'PIC X(4)'),
    ...flags('SYNRB NODAT'),
    ...entries(2, { EIBRESP: FULLWORD, EIBRESP2: FULLWORD, EIBRLDBK: 'PIC X' }),
  ],
  DFHAID: () => [entry(1, 'DFHAID'), ...constants(ATTENTION_KEYS)],
  DFHBMSCA: () => [entry(1, 'DFHBMSCA'), ...constants(ATTRIBUTES)],
};

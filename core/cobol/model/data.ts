// Data items and where their bytes lie.
import type { Spanned, Token } from '../source/token.ts';
import type { Literal } from './expression.ts';
import type { CobolFile } from './file.ts';

/** `special` holds what has no entry of its own: index names and special registers. */
export type DataSection = 'file' | 'working-storage' | 'local-storage' | 'linkage' | 'report' | 'screen' | 'special';

/**
 * Sizes: `binary` and `comp-5` take 2, 4 or 8 bytes (16 past 18 digits); `comp-x` the fewest that hold the digits;
 * `comp-6` is packed without a sign; `index` and `pointer` take 4; `national` and `dbcs` take 2 a character.
 */
export type Usage =
  | 'display'
  | 'binary'
  | 'comp-5'
  | 'comp-x'
  | 'packed'
  | 'comp-6'
  | 'comp-1'
  | 'comp-2'
  | 'index'
  | 'pointer'
  | 'national'
  | 'dbcs';

/** `national` is PIC N and `dbcs` is PIC G. `float` is COMP-1 or COMP-2, and `external-float` a PICTURE with E. */
export type Category =
  | 'group'
  | 'alphabetic'
  | 'alphanumeric'
  | 'alphanumeric-edited'
  | 'numeric'
  | 'numeric-edited'
  | 'national'
  | 'national-edited'
  | 'dbcs'
  | 'float'
  | 'external-float'
  | 'boolean'
  | 'index'
  | 'pointer';

/** A symbol and its repeat count. The currency symbol is always `$`, the decimal point `.` and the separator `,`. */
export interface PictureRun {
  /** One character, or `CR` or `DB`. */
  readonly symbol: string;
  readonly count: number;
}

export interface Picture {
  readonly text: string;
  readonly category: Category;
  readonly runs: readonly PictureRun[];
  /** Character positions. S, V and P take none. */
  readonly length: number;
  /** Stored digit positions, without P. */
  readonly digits: number;
  /** The value is the stored digits over 10^scale: 2 for 9V99, -2 for 9PP, 3 for VPP9. */
  readonly scale: number;
  /** Has S, or the editing signs +, -, CR or DB. */
  readonly signed: boolean;
  /** What `$` prints. */
  readonly currency: string;
  /** Under DECIMAL-POINT IS COMMA, `.` prints as a comma and `,` as a period. */
  readonly decimalComma: boolean;
}

export interface SignClause {
  readonly leading: boolean;
  readonly separate: boolean;
}

export interface TableKey {
  readonly item: DataItem;
  readonly descending: boolean;
}

export interface Occurs {
  min: number;
  max: number;
  dependingOn: DataItem | undefined;
  keys: TableKey[];
  indexes: DataItem[];
}

/**
 * A run of bytes. Records that overlay each other (REDEFINES at level 01, one file's records, SAME RECORD AREA) share
 * one area, so two items alias exactly when their areas are the same object and their byte ranges meet.
 */
export interface StorageArea {
  /** The position in `Compilation.areas`. */
  readonly id: number;
  readonly section: DataSection;
  size: number;
  /** The first record gives the initial VALUE. */
  readonly records: DataItem[];
  /** For EXTERNAL records and files, the name under which the run unit shares the bytes. */
  externalName: string | undefined;
  /** LINKAGE and BASED records have no bytes until they are given an address. */
  based: boolean;
}

/** The span runs from the level number to the entry's period. */
export interface DataItem extends Spanned {
  readonly kind: 'item';
  /** The position in `Compilation.items`. */
  readonly id: number;
  readonly level: number;
  /** The `wordKey` of the name, or FILLER. */
  readonly name: string;
  /** Absent for FILLER and for special registers. */
  readonly nameToken: Token | undefined;
  readonly section: DataSection;
  /** For level 66, the record that it renames part of. */
  parent: DataItem | undefined;
  /** Without level 66 and 88 entries. */
  readonly children: DataItem[];
  readonly conditions: ConditionName[];
  category: Category;
  /** Inherited from the enclosing groups where the entry gives none. */
  usage: Usage;
  picture: Picture | undefined;
  pictureToken: Token | undefined;
  /** Only on signed numeric DISPLAY items; inherited like usage. Absent means a trailing embedded sign. */
  sign: SignClause | undefined;
  justified: boolean;
  blankWhenZero: boolean;
  synchronized: boolean;
  global: boolean;
  value: Literal | undefined;
  occurs: Occurs | undefined;
  /** The tables that enclose the item, itself included, outermost first. Each one's `size` is its stride. */
  dimensions: readonly DataItem[];
  redefines: DataItem | undefined;
  renames: { readonly from: DataItem; readonly thru: DataItem | undefined } | undefined;
  area: StorageArea;
  /** From the start of the area, with every subscript 1 and every table at its maximum. */
  offset: number;
  /** Bytes of one occurrence, with every table inside it at its maximum. */
  size: number;
  /** The OCCURS DEPENDING ON tables below this group, in order. They make its length vary. */
  variableTables: readonly DataItem[];
  /** For a record of the FILE SECTION, and for a LINAGE-COUNTER, its file. */
  file: CobolFile | undefined;
  /** For an index name, its table. An index name holds an occurrence number. */
  indexOf: DataItem | undefined;
  /** A special register, such as RETURN-CODE. */
  register: boolean;
  /** A missing copybook or a bad entry lies inside, so the size and the offsets after that point are unknown. */
  incomplete: boolean;
  /**
   * Stands in for a name that nothing declares, so that the statement around it keeps its shape. It has one byte in an
   * area of its own, its category means nothing, and a run that touches it must stop. Names that fail to bind in any
   * other way make their statement opaque.
   */
  undeclared: boolean;
}

export interface ValueRange {
  readonly from: Literal;
  readonly thru: Literal | undefined;
}

/** A level 88 entry. */
export interface ConditionName extends Spanned {
  readonly kind: 'condition-name';
  readonly name: string;
  readonly nameToken: Token;
  readonly item: DataItem;
  readonly values: readonly ValueRange[];
  readonly whenFalse: Literal | undefined;
}

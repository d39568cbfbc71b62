// BMS mapsets: the screens of a CICS application.
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { Location } from '../../text/location.ts';

export interface BmsFile {
  readonly mapsets: readonly Mapset[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Mapset {
  readonly name: string;
  readonly location: Location;
  readonly mode: 'IN' | 'OUT' | 'INOUT';
  /** STORAGE=AUTO: the maps' records do not overlay each other. */
  readonly separateStorage: boolean;
  readonly maps: readonly BmsMap[];
}

export type ExtendedAttribute = 'COLOR' | 'PS' | 'HILIGHT' | 'VALIDN' | 'OUTLINE' | 'SOSI' | 'TRANSP';

export interface BmsMap {
  readonly name: string;
  readonly location: Location;
  readonly rows: number;
  readonly columns: number;
  /** Where the map's corner lies on the screen, from 1. */
  readonly line: number;
  readonly column: number;
  /** FREEKB, ALARM, FRSET. */
  readonly controls: readonly string[];
  /** TIOAPFX=YES: the symbolic map starts with 12 spare bytes. */
  readonly prefixed: boolean;
  /** The extended attributes that have a byte in the symbolic map, in the order of those bytes. */
  readonly symbolicAttributes: readonly ExtendedAttribute[];
  readonly fields: readonly BmsField[];
}

export interface BmsField {
  /** Absent for a constant, which has no place in the symbolic map. */
  readonly name: string | undefined;
  readonly location: Location;
  /** The position of the attribute byte in the map, from 1. The data starts one column later. */
  readonly row: number;
  readonly column: number;
  readonly length: number;
  readonly protection: 'unprotected' | 'protected' | 'skip';
  readonly intensity: 'normal' | 'bright' | 'dark';
  readonly numeric: boolean;
  /** FSET. */
  readonly modified: boolean;
  /** IC. */
  readonly cursor: boolean;
  readonly color: string | undefined;
  readonly highlight: string | undefined;
  /** `wide` is PS=8, and `mixed` is SOSI=YES. */
  readonly characters: 'narrow' | 'wide' | 'mixed';
  /** INITIAL or GINIT. */
  readonly initial: string | undefined;
  /** XINIT. */
  readonly initialBytes: readonly number[] | undefined;
  readonly justify: 'left' | 'right';
  readonly fill: 'blank' | 'zero';
  readonly pictureIn: string | undefined;
  readonly pictureOut: string | undefined;
  readonly occurs: number | undefined;
  /** GRPNAME: the fields of a group share the first one's attribute byte. */
  readonly group: string | undefined;
}

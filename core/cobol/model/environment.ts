// What the CONFIGURATION SECTION declares.
import type { Token } from '../source/token.ts';
import type { ValueRange } from './data.ts';
import type { Literal } from './expression.ts';

interface Declared {
  readonly name: string;
  readonly nameToken: Token;
}

export interface Mnemonic extends Declared {
  readonly kind: 'mnemonic';
  /** The system's name, such as SYSOUT, CONSOLE or C01. */
  readonly device: string;
  /** For SWITCH-n and UPSI-n. */
  readonly switchNumber: number | undefined;
}

export interface SwitchStatus extends Declared {
  readonly kind: 'switch-status';
  readonly switchNumber: number;
  readonly on: boolean;
}

/** In classes and alphabets a numeric literal is an ordinal in the native character set, counting from 1. */
export interface ClassName extends Declared {
  readonly kind: 'class-name';
  readonly ranges: readonly ValueRange[];
}

export interface AlphabetEntry extends ValueRange {
  readonly also: readonly Literal[];
}

export interface Alphabet extends Declared {
  readonly kind: 'alphabet';
  readonly order: 'native' | 'ascii' | 'ebcdic' | readonly AlphabetEntry[];
}

/** A level 78 item, a CONSTANT entry or a SYMBOLIC CHARACTER. */
export interface Constant extends Declared {
  readonly kind: 'constant';
  readonly value: Literal;
}

/** A class, interface or function that the REPOSITORY paragraph names. */
export interface RepositoryEntry extends Declared {
  readonly kind: 'repository';
  readonly externalName: string;
}

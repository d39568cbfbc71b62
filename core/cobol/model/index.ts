// The bound program's types, in one import.
export type * from '../source/preprocessed.ts';
export type * from '../source/token.ts';
export type * from './data.ts';
export type * from './environment.ts';
export type * from './expression.ts';
export type * from './file.ts';
export type * from './program.ts';
export type * from './statement.ts';
export type * from './statements/arithmetic.ts';
export type * from './statements/calls.ts';
export type * from './statements/common.ts';
export type * from './statements/control.ts';
export type * from './statements/exec.ts';
export type * from './statements/files.ts';
export type * from './statements/moves.ts';
export type * from './statements/strings.ts';

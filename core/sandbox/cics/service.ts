// The shape that every family of CICS commands takes.
import type { ConditionName } from '../../mainframe/cics/conditions.ts';
import type { Transfer } from '../../runtime/index.ts';
import type { Options } from './options.ts';

/** Undefined for NORMAL, a condition with or without its RESP2, or a transfer of control. */
export type Response = undefined | ConditionName | readonly [condition: ConditionName, resp2: number] | Transfer;

/** By `CicsCommand.command`. */
export type Commands = Readonly<Partial<Record<string, (options: Options) => Response>>>;

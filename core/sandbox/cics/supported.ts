// Which CICS commands the sandbox carries out, for reports that must say so without running anything.
import { COMMANDS } from '../../mainframe/cics/command-table.ts';

const LACKING = new Set([
  'CONVERSE',
  'LOAD',
  'RELEASE',
  'CANCEL',
  'VERIFY PASSWORD',
  'INQUIRE FILE',
  'INQUIRE TRANSACTION',
  'SET FILE',
]);

/** `command` is as `CicsCommand.command` gives it. */
export function runsCicsCommand(command: string): boolean {
  return Object.hasOwn(COMMANDS, command) && !LACKING.has(command);
}

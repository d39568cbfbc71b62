// Programs that come with the system, and so are not missing from a folder that has no source for them.
import { isUtility } from '../../mainframe/jcl/utilities.ts';
import { mqVerbOf } from '../../mainframe/mq.ts';

/** IBM's run-time services, the DL/I interfaces, and the library routines of workstation compilers. */
const SYSTEM_NAMES = /^((IGZ|ILBO|EZA)[A-Z0-9]{2,5}|(CBL|AIB)TDLI|CBL_\w+|C\$\w+|SYSTEM)$/;

export function isSystemProgram(name: string): boolean {
  return SYSTEM_NAMES.test(name) || isUtility(name) || mqVerbOf(name) !== undefined;
}

// What in a program the interpreter, or the sandbox around it, cannot run.
import { nameOfId } from '../../analysis/system/facts.ts';
import { mqVerbOf } from '../../mainframe/mq.ts';
import { INTRINSICS } from '../../runtime/intrinsics/index.ts';
import { isBuiltInService } from '../../runtime/services.ts';
import { runsCicsCommand } from '../../sandbox/cics/supported.ts';
import type { DigestedMember } from '../digest/digest.ts';
import type { Stop } from '../digest/profile.ts';
import type { Dependencies } from './dependencies.ts';

export interface Obstacle {
  /** `sandbox` and `no-cobol` obstacles stop a real run, but a test can stand in for them. */
  readonly cause: Stop[0] | 'sandbox' | 'no-cobol';
  readonly what: string;
  readonly file: string;
  readonly line: number;
}

const LENGTH_FUNCTIONS = new Set(['LENGTH', 'BYTE-LENGTH', 'LENGTH-AN']);

function causeOf(feature: string): Obstacle['cause'] | undefined {
  const name = feature.slice(feature.indexOf(' ') + 1);
  if (feature.startsWith('FUNCTION '))
    return INTRINSICS.has(name) || LENGTH_FUNCTIONS.has(name) ? undefined : 'unsupported';
  return feature.startsWith('CICS ') && runsCicsCommand(name) ? undefined : 'sandbox';
}

export function obstaclesOf({ path, digest }: DigestedMember, dependencies: Dependencies): Obstacle[] {
  if (!digest?.profile) return [];
  const { stops, features } = digest.profile;
  const unrunnable = features.flatMap(([what, file, line]) => {
    const cause = causeOf(what);
    return cause ? [{ cause, what, file, line }] : [];
  });
  const callees = (digest.needs ?? []).flatMap(([id, line, certain, file = path]): Obstacle[] => {
    const what = nameOfId(id);
    if (!certain || !id.startsWith('program:') || isBuiltInService(what) || mqVerbOf(what) || what.endsWith('TDLI'))
      return [];
    return dependencies.suppliersOf(id).at(0)?.kind === 'program' ? [] : [{ cause: 'no-cobol', what, file, line }];
  });
  return [...stops.map(([cause, what, file, line]) => ({ cause, what, file, line })), ...unrunnable, ...callees];
}

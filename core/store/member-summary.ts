// What the index knows of a member without reading it.
import type { MemberKind } from '../mainframe/codebase.ts';
import type { Encoding } from '../text/source-file.ts';

export interface MemberSummary {
  readonly path: string;
  readonly name: string;
  readonly kind: MemberKind;
  readonly encoding: Encoding;
  readonly lines: number;
  readonly errors: number;
  readonly warnings: number;
}

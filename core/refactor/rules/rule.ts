// What a refactoring rule is given, and what it gives back.
import type { Program, Spanned } from '../../cobol/model/index.ts';
import type { Codebase } from '../../mainframe/codebase.ts';
import type { TextEdit } from '../../text/edits.ts';
import type { Localized } from '../../text/localized.ts';
import type { Location } from '../../text/location.ts';
import type { FileChange } from '../change-set.ts';
import type { Editor } from './editor.ts';

/** Where the user wants a rule applied. With nothing given, it is applied wherever it can be. */
export interface Target {
  readonly lines?: { readonly from: number; readonly to: number };
  readonly paragraph?: string;
  /** For the paragraph, program or condition that the rule makes. */
  readonly name?: string;
}

export interface RuleContext {
  readonly codebase: Codebase;
  readonly program: Program;
  readonly editor: Editor;
  readonly target: Target;
}

export interface Rewrite {
  readonly summary: Localized;
  /** Edits of whole lines of the program's own file. */
  readonly edits: readonly TextEdit[];
  /** Replacements inside single lines, which are reflowed once all are known. */
  readonly replacements?: readonly TextEdit[];
  readonly newFile?: FileChange;
}

export interface Candidate {
  readonly at: Spanned | Location;
  readonly subject: string;
  /** Throws `Refused` when the change cannot be made safe. */
  rewrite(): Rewrite;
}

export type Rule = (context: RuleContext) => Candidate[];

export class Refused extends Error {
  readonly code: string;
  readonly reason: Localized;

  constructor(code: string, reason: Localized) {
    super(reason.en);
    this.code = code;
    this.reason = reason;
  }
}

export function refuse(code: string, en: string, ja: string): never {
  throw new Refused(code, { en, ja });
}

/** The refusal that a piece of work ends in, if any. */
export function refusalOf(work: () => unknown): Refused | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof Refused) return error;
    throw error;
  }
}

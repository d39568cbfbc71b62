// What the assistant may look at. All of it is read-only.
import type { FactStore } from '../analysis/system/facts.ts';
import type { SystemGraph } from '../analysis/system/graph.ts';
import type { Codebase } from '../mainframe/codebase.ts';
import type { Language } from '../text/localized.ts';

export interface Workspace {
  readonly codebase: Codebase;
  readonly facts: FactStore;
  readonly graph: SystemGraph;
  readonly language: Language;
  /** The glossary's Japanese name for a COBOL name. */
  termOf(name: string): string | undefined;
  /** The paths of the members that may hold this text. */
  candidatesFor(text: string): readonly string[];
}

// Turns new text for whole files, from the editor or a model, into a proposal with one change for each differing stretch.
import type { Codebase } from '../mainframe/codebase.ts';
import { applyEdits, type TextEdit } from '../text/edits.ts';
import type { Localized } from '../text/localized.ts';
import { lineLocation } from '../text/location.ts';
import type { FileChange, Proposal, ProposedChange } from './change-set.ts';
import { differingStretches, splitLines } from './patch/differences.ts';

export function proposalOfTexts(
  codebase: Codebase,
  title: Localized,
  texts: readonly { readonly path: string; readonly text: string }[],
  excluded: ReadonlySet<string> = new Set(),
): Proposal {
  const changes: ProposedChange[] = [];
  const files: FileChange[] = [];
  for (const [path, text] of new Map(texts.map((each) => [each.path, each.text]))) {
    const source = codebase.source(path);
    const [before, after] = [splitLines(source.text), splitLines(text.replace(/\r\n?/g, '\n'))];
    const offsets = [0];
    for (const line of before) offsets.push(offsets[offsets.length - 1] + line.length);
    const edits: TextEdit[] = [];
    for (const { beforeStart, beforeEnd, afterStart, afterEnd } of differingStretches(before, after)) {
      const line = beforeStart + 1;
      const id = `${path}:${line}`;
      const summary = { en: `${path}, line ${line}`, ja: `${path} の ${line} 行目` };
      changes.push({ id, summary, location: lineLocation(path, line), lines: [[beforeStart, beforeEnd]] });
      if (excluded.has(id)) continue;
      edits.push({
        start: offsets[beforeStart],
        end: offsets[beforeEnd],
        text: after.slice(afterStart, afterEnd).join(''),
      });
    }
    const bytes = codebase.bytes(path);
    if (edits.length > 0) files.push({ path, before: bytes, after: applyEdits(bytes, source.encoding, edits) });
  }
  return { title, changes, refusals: [], files };
}

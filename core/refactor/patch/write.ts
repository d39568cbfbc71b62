// Writes a change set as a patch for `git apply`, in each file's own bytes.
import { decodeSource } from '../../text/decode.ts';
import type { ChangeSet, FileChange } from '../change-set.ts';
import { passes, type Verdict } from '../gate/report.ts';
import { byteText, differingStretches, splitLines, type Stretch } from './differences.ts';
import { blobId, literalHunk } from './git-binary.ts';
import { quotePath } from './quoting.ts';

const CONTEXT = 3;

/** EBCDIC and UTF-16 have no lines that git could see, and an empty file has none to show. */
function isBinary({ path, before, after }: FileChange): boolean {
  return [before, after].some(
    (bytes) =>
      bytes &&
      (bytes.length === 0 || bytes.includes(0) || /^(ibm|utf16)/.test(decodeSource(path, bytes).source.encoding)),
  );
}

export function hasBinaryFiles(changes: ChangeSet): boolean {
  return changes.some(isBinary);
}

/** Stretches that are close enough to share their context. */
function hunksOf(stretches: readonly Stretch[]): Stretch[][] {
  const hunks: Stretch[][] = [];
  stretches.forEach((stretch, position) => {
    const near = position > 0 && stretch.beforeStart - stretches[position - 1].beforeEnd <= 2 * CONTEXT;
    if (near) hunks[hunks.length - 1].push(stretch);
    else hunks.push([stretch]);
  });
  return hunks;
}

function marked(mark: string, lines: readonly string[]): string {
  return lines.map((line) => mark + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`)).join('');
}

function range(start: number, end: number): string {
  return `${end > start ? start + 1 : start},${end - start}`;
}

function textHunks(change: FileChange): string {
  const before = splitLines(byteText(change.before));
  const after = splitLines(byteText(change.after));
  let text = '';
  for (const hunk of hunksOf(differingStretches(before, after))) {
    const [first, last] = [hunk[0], hunk[hunk.length - 1]];
    const lead = Math.min(CONTEXT, first.beforeStart);
    const trail = Math.min(CONTEXT, before.length - last.beforeEnd);
    let position = first.beforeStart - lead;
    text += `@@ -${range(position, last.beforeEnd + trail)} +${range(first.afterStart - lead, last.afterEnd + trail)} @@\n`;
    for (const { beforeStart, beforeEnd, afterStart, afterEnd } of hunk) {
      text += marked(' ', before.slice(position, beforeStart));
      text += marked('-', before.slice(beforeStart, beforeEnd)) + marked('+', after.slice(afterStart, afterEnd));
      position = beforeEnd;
    }
    text += marked(' ', before.slice(position, position + trail));
  }
  return text;
}

function filePatch(change: FileChange, gitHeaders: boolean): string {
  const { path, before, after } = change;
  const [oldName, newName] = [quotePath(`a/${path}`), quotePath(`b/${path}`)];
  let text = '';
  if (gitHeaders) {
    text += `diff --git ${oldName} ${newName}\n`;
    if (!before || !after) text += `${before ? 'deleted' : 'new'} file mode 100644\n`;
    text += `index ${blobId(before)}..${blobId(after)}\n`;
    if (isBinary(change)) return `${text}GIT binary patch\n${literalHunk(after)}${literalHunk(before)}`;
  }
  return `${text}--- ${before ? oldName : '/dev/null'}\n+++ ${after ? newName : '/dev/null'}\n${textHunks(change)}`;
}

/**
 * Git takes the paths of a `diff --git` header from the top of the repository, and silently skips them when it is run
 * in a subfolder. Plain headers work from any folder, so git's own are used only where the binary form needs them.
 */
export function writePatch(changes: ChangeSet, verdict: Verdict): Uint8Array {
  const label = passes(verdict) ? '' : ' - NOT CHECKED AS SAFE; exported with an override';
  const gitHeaders = hasBinaryFiles(changes);
  const files = changes.map((change) => filePatch(change, gitHeaders));
  return Buffer.from(`Himotoku verdict: ${verdict}${label}\n\n${files.join('')}`, 'latin1');
}

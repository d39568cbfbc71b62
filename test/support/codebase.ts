// A codebase held in memory, for tests.
import { memberOf } from '../../core/mainframe/classify.ts';
import { type CodebaseSettings, createCodebase } from '../../core/mainframe/codebase-create.ts';
import type { Codebase } from '../../core/mainframe/codebase.ts';
import { decodeSource } from '../../core/text/decode.ts';

/** Text is stored as UTF-8. The order of the files is the library order. */
export function codebaseOf(files: Record<string, string | Uint8Array>, settings: CodebaseSettings = {}): Codebase {
  const read = (path: string) => {
    const content = files[path]!;
    return typeof content === 'string' ? new TextEncoder().encode(content) : content;
  };
  const members = Object.keys(files).map((path) => memberOf(decodeSource(path, read(path), settings.encoding).source));
  return createCodebase({ members, read, settings });
}

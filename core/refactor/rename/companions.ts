// Carries a rename into the glossary and the test files.
import type { NamedSymbol } from '../../cobol/model/index.ts';
import type { Codebase } from '../../mainframe/codebase.ts';
import { parseSuite } from '../../testing/format/suite-file.ts';
import { renameInSuite } from '../../testing/rename.ts';
import { decodeSource } from '../../text/decode.ts';
import { applyEdits } from '../../text/edits.ts';
import type { FileChange } from '../change-set.ts';
import { followRename, GLOSSARY_PATH } from '../names/glossary.ts';
import type { NameGroup, Survey } from './survey.ts';

type NewNames = ReadonlyMap<NameGroup, string>;

function renamedSuite(
  codebase: Codebase,
  survey: Survey,
  names: NewNames,
  path: string,
  bytes: Uint8Array,
): Uint8Array | undefined {
  const program = codebase.program(parseSuite(path, bytes).suite.program);
  if (!program) return undefined;
  const symbols = new Map<NamedSymbol, string>();
  for (const { token, symbol, declaration } of program.compilation.mentions) {
    const group = declaration ? survey.groupOf(token) : undefined;
    const name = group && names.get(group);
    if (name !== undefined) symbols.set(symbol, name);
  }
  const { text, encoding } = decodeSource(path, bytes).source;
  const renamed = renameInSuite(text, program, symbols);
  return renamed === text ? undefined : applyEdits(bytes, encoding, [{ start: 0, end: text.length, text: renamed }]);
}

export function followingFiles(
  codebase: Codebase,
  survey: Survey,
  names: NewNames,
  companions: ReadonlyMap<string, Uint8Array>,
): FileChange[] {
  if (names.size === 0) return [];
  return [...companions].flatMap(([path, before]) => {
    const after =
      path === GLOSSARY_PATH
        ? followRename(before, new Map([...names].map(([{ name }, to]) => [name, to])))
        : renamedSuite(codebase, survey, names, path, before);
    return after ? { path, before, after } : [];
  });
}

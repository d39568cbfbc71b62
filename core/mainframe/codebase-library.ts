// Decides which member a COPY statement means.
import { builtinMember } from '../cobol/source/builtins/index.ts';
import type { CopyRequest } from '../cobol/source/preprocessed.ts';
import { memberName, wordKey } from '../cobol/source/words.ts';
import type { Member } from './codebase.ts';

/** A fragment too short to recognise is still a copybook, unless its extension says that it is something else. */
const NEUTRAL_NAME = /(?:^|\/)[^./]+(?:\.(?:txt|inc|src|lib|mbr))?$/i;

/** The folders that a request names, without any leading `./` or `../`. */
function pathParts(path: string): string[] {
  return wordKey(path)
    .split(/[\\/]/)
    .filter((part) => !/^\.*$/.test(part));
}

function endsWith(path: readonly string[], tail: readonly string[]): boolean {
  return tail.length > 0 && tail.every((part, index) => path.at(index - tail.length) === part);
}

/** How much of what the request says about folders and the extension a member's path bears out. */
function agreement(member: Member, { name, library }: CopyRequest): number {
  const path = pathParts(member.path);
  const written = pathParts(name);
  const folders = [...pathParts(library ?? ''), ...written.slice(0, -1)];
  const namesFile = name.includes('.') && path.at(-1) === written.at(-1);
  // A library's folder is often named after its whole dataset, as in PROD.SALES.COPYLIB.
  const inLibrary =
    endsWith(path.slice(0, -1), folders) || (folders.length === 1 && path.at(-2)?.endsWith(`.${folders[0]}`));
  return (inLibrary ? 2 : 0) + (namesFile ? 1 : 0);
}

/** Of members that agree equally with the request, the first in library order wins. */
function best(members: readonly Member[], request: CopyRequest): Member | undefined {
  return members.length < 2
    ? members[0]
    : members.toSorted((left, right) => agreement(right, request) - agreement(left, request))[0];
}

/** `namesakes` are the members with the requested name, in library order. */
export function chooseCopybook(namesakes: readonly Member[], request: CopyRequest): Member | undefined {
  const copybooks = namesakes.filter(({ kind }) => kind === 'copybook');
  // A copybook that copies its own name means the next one of that name, where there is one.
  const others = copybooks.filter(({ path }) => path !== request.from.path);
  return best(others.length > 0 ? others : copybooks, request);
}

/** For when no copybook has the name: a fragment that was not recognised, or a whole program to nest. */
export function chooseOtherMember(namesakes: readonly Member[], request: CopyRequest): Member | undefined {
  if (builtinMember(memberName(request.name))) return undefined;
  const fragments = namesakes.filter(({ kind, path }) => kind === 'other' && NEUTRAL_NAME.test(path));
  // A program counts only when its extension or folder says so: a subprogram often shares its name with its missing copybook.
  const programs = namesakes.filter(
    (member) => member.kind === 'program' && (/\.cpy$/i.test(member.path) || agreement(member, request) > 0),
  );
  return best(fragments, request) ?? best(programs, request);
}

// Problems that belong to the folder and not to any member's text: files left out, shared names and empty libraries.
import type { Member, MemberKind } from '../../mainframe/codebase.ts';
import { isUnder } from '../../store/estate.ts';
import type { SkippedFile } from '../../store/reader.ts';
import { MAX_SOURCE_BYTES } from '../../text/decode.ts';
import type { Diagnostic } from '../../text/diagnostic.ts';
import { lineLocation } from '../../text/location.ts';
import { normalizedPath, PROJECT_SETTINGS_FILE } from '../settings/project.ts';

const LIMIT = `${MAX_SOURCE_BYTES >> 20} MB`;

const REASONS = {
  outside: {
    severity: 'warning',
    code: 'link-outside-folder',
    message: {
      en: 'This link leads outside the opened folder, so it is not followed. To read a library there, add it to externalLibraries in your user settings.',
      ja: 'このリンクは開いているフォルダーの外を指しているため、たどりません。リンク先のライブラリーを読むには、ユーザー設定の externalLibraries に追加してください。',
    },
  },
  unreadable: {
    severity: 'warning',
    code: 'unreadable-file',
    message: {
      en: 'This could not be read, so it is left out. Check its permissions, and that it is not a broken link or a name in another encoding.',
      ja: '読み込めなかったため、対象から外しました。アクセス権、リンク切れ、ファイル名の文字コードを確認してください。',
    },
  },
  'too-large': {
    severity: 'error',
    code: 'file-too-large',
    message: {
      en: `This is larger than ${LIMIT}, the limit for a source file, so it is not read.`,
      ja: `ソースファイルの上限（${LIMIT}）を超えているため、読み込みません。`,
    },
  },
} as const;

/** The kinds that other members find by name. */
const FOUND_BY_NAME = new Set<MemberKind>(['program', 'copybook', 'procedure', 'bms']);

export function skippedFileDiagnostics(files: readonly SkippedFile[]): Diagnostic[] {
  return files.flatMap(({ path, reason }) =>
    reason === 'data' ? [] : { ...lineLocation(path, 1), ...REASONS[reason] },
  );
}

/** Takes members in library order. A program is also known by its PROGRAM-ID; ENTRY names are often shared on purpose. */
export function duplicateDiagnostics(members: readonly Member[]): Diagnostic[] {
  const firsts = new Map<string, string>();
  return members.flatMap(({ path, kind, name, entryNames }): Diagnostic[] => {
    const names = FOUND_BY_NAME.has(kind) ? [name, ...entryNames.slice(0, 1)] : [];
    for (const each of names) if (!firsts.has(`${kind} ${each}`)) firsts.set(`${kind} ${each}`, path);
    const shared = names.find((each) => firsts.get(`${kind} ${each}`) !== path);
    if (shared === undefined) return [];
    const first = firsts.get(`${kind} ${shared}`);
    const message = {
      en: `${first} is also named ${shared}, and comes first in library order. To change the order, set libraries in himotoku.yaml.`,
      ja: `${first} も同じ名前 ${shared} を持ち、ライブラリーの順序ではそちらが優先されます。順序は himotoku.yaml の libraries で変更できます。`,
    };
    return [{ ...lineLocation(path, 1), severity: 'warning', code: 'duplicate-member', message }];
  });
}

/** A misspelt library would otherwise change which members win, and nothing would say so. */
export function emptyLibraryDiagnostics(libraries: readonly string[], members: readonly Member[]): Diagnostic[] {
  return libraries.flatMap((library): Diagnostic[] => {
    const folder = normalizedPath(library);
    if (members.some(({ path }) => isUnder(folder, path))) return [];
    const message = {
      en: `The library ${library} has no members. Check its spelling and letter case.`,
      ja: `ライブラリー ${library} にメンバーがありません。つづりと大文字・小文字を確認してください。`,
    };
    return [{ ...lineLocation(PROJECT_SETTINGS_FILE, 1), severity: 'warning', code: 'empty-library', message }];
  });
}

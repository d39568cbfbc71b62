// Reads a unified diff, from git or from diff -u, keeping the bytes of its lines.
import { InputError } from '../../text/diagnostic.ts';
import type { Localized } from '../../text/localized.ts';
import { lineLocation } from '../../text/location.ts';
import { byteText, splitLines } from './differences.ts';
import { MOST_PATCH_BYTES } from './git-binary.ts';
import { unquotePath } from './quoting.ts';

export interface Hunk {
  /** The line of the patch that it starts on. */
  readonly line: number;
  /** Where it says that its old lines start, counting from 0. */
  readonly start: number;
  /** Each line is its mark (space, `-` or `+`), then its bytes and line end. */
  readonly lines: string[];
}

export interface FilePatch {
  readonly line: number;
  /** Absent for a new file. */
  oldPath: string | undefined;
  /** Absent for a removed file. */
  newPath: string | undefined;
  /** The old file stays as it is. */
  copied: boolean;
  oldBlob: string | undefined;
  binary: { readonly delta: boolean; readonly lines: readonly string[] } | undefined;
  readonly hunks: Hunk[];
}

export function badPatch(name: string, line: number, message: Localized): InputError {
  return new InputError('bad-patch', message, lineLocation(name, line));
}

/** Like `git apply`, drops the first folder of a name that has one. */
function pathOf(written: string): string | undefined {
  const path = unquotePath(written);
  return path === '/dev/null' ? undefined : path.slice(path.indexOf('/') + 1);
}

/** Windows PowerShell saves redirected output as UTF-16, and Notepad adds a byte-order mark. */
function patchText(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : undefined;
  return byteText(encoding ? Buffer.from(new TextDecoder(encoding).decode(bytes)) : bytes).replace(/^\xef\xbb\xbf/, '');
}

class PatchReader {
  readonly files: FilePatch[] = [];
  private readonly name: string;
  private readonly lines: readonly string[];
  private position = 0;

  constructor(name: string, bytes: Uint8Array) {
    this.name = name;
    this.lines = splitLines(patchText(bytes));
  }

  /** Anything between the files, such as a commit message, is passed over. */
  read(): void {
    while (this.position < this.lines.length) {
      if (this.peek().startsWith('diff --git ')) this.readGitFile();
      else if (this.atFileNames()) this.readText(this.begin(undefined));
      else if (this.peek().startsWith('@@ -'))
        this.fail({ en: 'A hunk has no file header.', ja: '差分にファイル名の行がありません。' });
      else if (/^(Binary files .* differ|Only in .*: )/.test(this.peek())) this.failForNoContent();
      else this.position++;
    }
  }

  private peek(ahead = 0): string {
    return (this.lines[this.position + ahead] ?? '').replace(/\r?\n$/, '');
  }

  private fail(message: Localized): never {
    throw badPatch(this.name, Math.min(this.position + 1, this.lines.length), message);
  }

  private failForNoContent(): never {
    this.fail({
      en: 'The patch names a change without its content. Make it with git diff --binary.',
      ja: 'パッチに変更の内容が含まれていません。git diff --binary で作成してください。',
    });
  }

  private atFileNames(): boolean {
    return this.peek().startsWith('--- ') && this.peek(1).startsWith('+++ ') && this.peek(2).startsWith('@@ -');
  }

  private begin(path: string | undefined): FilePatch {
    const blank = { copied: false, oldBlob: undefined, binary: undefined, hunks: [] };
    const file: FilePatch = { line: this.position + 1, oldPath: path, newPath: path, ...blank };
    this.files.push(file);
    return file;
  }

  private readGitFile(): void {
    const names = this.peek().slice('diff --git '.length);
    // The two names are alike unless the file moves, and then later lines give them again.
    const file = this.begin(pathOf(names.slice(0, (names.length - 1) / 2)));
    const header =
      /^(index|(?:new|deleted) file mode|(?:old|new) mode|(?:dis)?similarity index|(?:rename|copy) (?:from|to)) (.*)/;
    for (this.position++; header.test(this.peek()); this.position++) {
      const [, field, value] = header.exec(this.peek()) ?? [];
      if (/mode$|^index/.test(field) && /(^| )1[26]0000$/.test(value)) {
        this.fail({ en: 'Links and submodules cannot be checked.', ja: 'リンクとサブモジュールは検証できません。' });
      }
      if (field === 'index') file.oldBlob = value.split('..')[0];
      if (field === 'new file mode') file.oldPath = undefined;
      if (field === 'deleted file mode') file.newPath = undefined;
      if (field.endsWith(' from')) file.oldPath = unquotePath(value);
      if (field.endsWith(' to')) file.newPath = unquotePath(value);
      file.copied ||= field === 'copy to';
    }
    if (this.peek() === 'GIT binary patch') this.readBinary(file);
    else if (this.atFileNames()) this.readText(file);
  }

  private readBinary(file: FilePatch): void {
    const delta = this.peek(1).startsWith('delta ');
    const lines: string[] = [];
    for (this.position += 2; this.peek() !== ''; this.position++) lines.push(this.peek());
    file.binary = { delta, lines };
  }

  private readText(file: FilePatch): void {
    const named = file.oldPath !== undefined || file.newPath !== undefined;
    file.oldPath = pathOf(this.peek().slice(4));
    file.newPath = pathOf(this.peek(1).slice(4));
    // diff -u X.orig X names one file twice, and git takes the shorter name when it begins the other.
    if (!named && file.oldPath && file.newPath) {
      file.oldPath = file.newPath = file.newPath.startsWith(file.oldPath) ? file.oldPath : file.newPath;
    }
    for (this.position += 2; this.peek().startsWith('@@ ');) file.hunks.push(this.readHunk());
    if (/^[-+]/.test(this.peek()) && !this.atFileNames() && this.peek() !== '-- ') this.failForCounts();
  }

  private failForCounts(): never {
    this.fail({
      en: 'The hunk does not have the number of lines that its @@ line states.',
      ja: '差分の行数が @@ 行の記述と一致しません。',
    });
  }

  private readHunk(): Hunk {
    const counts = /^@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/.exec(this.peek());
    if (!counts) this.fail({ en: 'This @@ line cannot be read.', ja: 'この @@ 行を読み取れません。' });
    let [oldLeft, newLeft] = [Number(counts[2] ?? 1), Number(counts[3] ?? 1)];
    const hunk: Hunk = { line: this.position + 1, start: Number(counts[1]) - (oldLeft > 0 ? 1 : 0), lines: [] };
    for (this.position++; oldLeft > 0 || newLeft > 0; this.position++) {
      if (this.position >= this.lines.length) this.failForCounts();
      // Mail and editors drop the space that marks an empty line of context.
      let line = this.peek() === '' ? ` ${this.lines[this.position]}` : this.lines[this.position];
      if (line[0] !== '+') oldLeft--;
      if (line[0] !== '-') newLeft--;
      if (!' -+'.includes(line[0]) || oldLeft < 0 || newLeft < 0) this.failForCounts();
      if (!line.endsWith('\n')) line += '\n';
      if (this.peek(1).startsWith('\\ ')) {
        line = line.slice(0, -1);
        this.position++;
      }
      hunk.lines.push(line);
    }
    return hunk;
  }
}

export function parsePatch(name: string, bytes: Uint8Array): FilePatch[] {
  if (bytes.length > MOST_PATCH_BYTES) {
    throw badPatch(name, 1, { en: 'The patch is larger than 256 MB.', ja: 'パッチが 256 MB を超えています。' });
  }
  const reader = new PatchReader(name, bytes);
  reader.read();
  if (reader.files.length > 0) return reader.files;
  throw badPatch(name, 1, {
    en: 'This holds no changes in the form that git diff or diff -u writes.',
    ja: 'git diff または diff -u 形式の変更が含まれていません。',
  });
}

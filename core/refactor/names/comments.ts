// Finds the Japanese label that a comment gives to the declaration beside it.
import type { Token } from '../../cobol/model/index.ts';
import type { SourceLine } from '../../cobol/source/reference-format.ts';
import { hasJapanese } from '../../text/columns.ts';

export interface CommentLabel {
  readonly text: string;
  readonly confidence: number;
}

/** A name that is declared in the file, and what the dictionary makes of it. */
export interface Declaration {
  readonly token: Token;
  /** A record, group, file or procedure, which a heading can name. */
  readonly encloses: boolean;
  readonly reading: string | undefined;
}

const LONGEST_LABEL = 16;
const MOST_BOX_LINES = 8;
const DECORATION = /[*=<>[\]|+#/【】「」『』〈〉《》■□●○◆◇▼▽▲△★☆※─━│┃]|-{2,}|ー{2,}/g;
const HISTORY = /\d{2,4}[./年-]\d{1,2}[./月-]\d|\b(ADD|DEL|UPD|MOD|CHG|START|END|PIC|VALUE|MOVE|PERFORM|TODO)\b/;
const PROSE =
  /[。、]|[をはがにでへと].*[\p{Script=Han}ァ-ヶ]|(る|ます|です|ない|こと|した|ため|場合|ここから|ここまで|未使用|不要|廃止|注意)$/u;
const HEADING = /(領域|エリア|定義|宣言|関連|関係|群|類|項目|部|情報|レコード|ワーク|変数|定数|レイアウト|用)$/;
const FIELD_CAPTION = /^(名称|処理名|項目名|機能名?|セクション名) *:/;

/** The label in one comment, without its frame, its remarks in brackets or its list of codes. */
export function labelIn(comment: string): string | undefined {
  const plain = comment.normalize('NFKC').replace(DECORATION, ' ').trim().replace(FIELD_CAPTION, '');
  if (!hasJapanese(plain) || HISTORY.test(comment.normalize('NFKC'))) return undefined;
  // Headings are often spaced out, one character at a time.
  const closed = /^(\S +)+\S$/.test(plain) ? plain.replaceAll(' ', '') : plain;
  const words = closed
    .replace(/\([^)]*\)?/g, ' ')
    .replace(/ \S{1,3}:.*|:.*/, '')
    .trim()
    .split(/ +/);
  const [label, ...rest] = words.filter((word) => !/^[-\w.]*$/.test(word));
  if (!label || rest.length > 0 || PROSE.test(label)) return undefined;
  const text = label.replace(/^[\d.]+[.)]|^[-・]+|[-.]+$|・/g, '');
  return text.length <= LONGEST_LABEL && /^[-\p{L}\p{N}]+$/u.test(text) ? text : undefined;
}

function shareCharacters(label: string | undefined, reading: string | undefined): boolean {
  return !!label && !!reading && [...label].some((character) => hasJapanese(character) && reading.includes(character));
}

class FileComments {
  private readonly text: string;
  private readonly lines: readonly SourceLine[];

  constructor(text: string, lines: readonly SourceLine[]) {
    this.text = text;
    this.lines = lines;
  }

  /** After `*>`, or in the tag columns. */
  beside(token: Token): string | undefined {
    const { margin, end } = this.lines[token.line - 1];
    const code = this.text.slice(token.end, Math.max(token.end, margin)).replace(/'[^']*'|"[^"]*"/g, '');
    const opening = code.indexOf('*>');
    return labelIn((opening >= 0 ? code.slice(opening) : '') + this.text.slice(margin, end).replace(/[ -~]+$/, ''));
  }

  /** The one label in the comment lines that touch a line, above it (-1) or below it (1). */
  adjoining(token: Token, direction: 1 | -1): string | undefined {
    const comments: string[] = [];
    for (let index = token.line - 1 + direction; this.lines[index]?.kind === 'comment'; index += direction) {
      const { start, areaA, margin } = this.lines[index];
      comments.push(this.text.slice(Math.max(start, areaA - 1), margin));
      if (comments.length > MOST_BOX_LINES) return undefined;
    }
    const labels = comments.flatMap((comment) => labelIn(comment) ?? []);
    const nearest = comments.length > 0 ? labelIn(comments[0]) : undefined;
    return labels.length === 1 && (nearest || !comments.some((line) => HISTORY.test(line))) ? labels[0] : nearest;
  }
}

/** Labels for the declarations of one file. */
export function commentLabels(
  lines: readonly SourceLine[],
  declarations: readonly Declaration[],
): Map<Token, CommentLabel> {
  const labels = new Map<Token, CommentLabel>();
  if (declarations.length === 0) return labels;
  const comments = new FileComments(declarations[0].token.source.text, lines);
  // Some shops put the label under its field. The side that agrees with the dictionary more often is this file's.
  const votes = (direction: 1 | -1): number =>
    declarations.filter(({ token, reading }) => reading && comments.adjoining(token, direction) === reading).length;
  const direction = votes(1) > votes(-1) ? 1 : -1;
  declarations.forEach(({ token, encloses, reading }, position) => {
    if (declarations[position - 1]?.token.line === token.line) return;
    const beside = comments.beside(token);
    const text = beside ?? comments.adjoining(token, encloses ? -1 : direction);
    if (text === undefined) return;
    const agrees = shareCharacters(text, reading);
    if (!beside && !encloses && HEADING.test(text) && !reading?.endsWith(text.slice(-2))) return;
    labels.set(token, { text, confidence: agrees ? 0.95 : beside ? 0.85 : 0.7 });
  });
  return labels;
}

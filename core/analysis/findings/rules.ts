// The rules that findings come from, with the reason that each one matters.
import { locate } from '../../cobol/locate.ts';
import type { Spanned, Token } from '../../cobol/model/index.ts';
import type { Diagnostic, Severity } from '../../text/diagnostic.ts';
import type { Localized } from '../../text/localized.ts';
import type { Location } from '../../text/location.ts';

export interface FindingRule {
  readonly severity: Severity;
  readonly title: Localized;
  readonly reason: Localized;
}

export const FINDING_RULES = {
  'unreachable-code': {
    severity: 'warning',
    title: { en: 'Unreachable code', ja: '到達しないコード' },
    reason: {
      en: 'No path from the entry leads here, so changing this code changes nothing.',
      ja: '入口からここへ至る経路がないため、このコードを直しても動作は変わりません。',
    },
  },
  'unused-data': {
    severity: 'info',
    title: { en: 'Unused data', ja: '未使用のデータ項目' },
    reason: {
      en: 'Nothing refers to these bytes, by this name or by any other.',
      ja: 'この領域は、この名前でも別の名前でも参照されていません。',
    },
  },
  'use-before-set': {
    severity: 'warning',
    title: { en: 'Used before it is set', ja: '値を設定する前の参照' },
    reason: {
      en: 'An item with no VALUE starts with whatever the compiler and its options leave there.',
      ja: 'VALUE 句のない項目の初期内容は、コンパイラーとそのオプションによって変わります。',
    },
  },
  'truncating-move': {
    severity: 'warning',
    title: { en: 'Truncating move', ja: '桁あふれする転記' },
    reason: {
      en: 'MOVE drops what does not fit, and gives no error.',
      ja: 'MOVE は収まらない桁を切り捨て、エラーにはなりません。',
    },
  },
  'call-arguments': {
    severity: 'warning',
    title: { en: 'Arguments do not fit the called program', ja: '呼び出し先と合わない引数' },
    reason: {
      en: "The called program works on the caller's storage as it declares it, so a mismatch corrupts data.",
      ja: '呼び出し先は自身の定義どおりに呼び出し元の領域を扱うため、食い違うとデータが壊れます。',
    },
  },
  'unchecked-io': {
    severity: 'warning',
    title: { en: 'Unchecked input or output', ja: '入出力の結果が未確認' },
    reason: {
      en: 'With FILE STATUS or RESP, a failed request does not stop the program.',
      ja: 'FILE STATUS や RESP を指定すると、入出力が失敗してもプログラムは止まりません。',
    },
  },
  'unchecked-sqlcode': {
    severity: 'warning',
    title: { en: 'Unchecked SQLCODE', ja: 'SQLCODE が未確認' },
    reason: {
      en: 'A failed SQL statement does not stop the program.',
      ja: 'SQL 文が失敗してもプログラムは止まりません。',
    },
  },
  'missing-dd': {
    severity: 'warning',
    title: { en: 'Missing DD statement', ja: 'DD 文の不足' },
    reason: { en: 'OPEN fails for a file that has no DD statement.', ja: 'DD 文のないファイルは OPEN に失敗します。' },
  },
  'record-length': {
    severity: 'warning',
    title: { en: 'LRECL disagrees with the FD', ja: 'LRECL と FD の不一致' },
    reason: {
      en: 'OPEN fails with status 39, or the records are not as long as later steps expect.',
      ja: 'OPEN が状態コード 39 で失敗するか、後続のステップが想定するレコード長と食い違います。',
    },
  },
  'deep-nesting': {
    severity: 'info',
    title: { en: 'Deep nesting', ja: '深すぎる入れ子' },
    reason: {
      en: 'A reader must hold every enclosing condition in mind.',
      ja: '外側の条件をすべて覚えておかないと読み解けません。',
    },
  },
  'commented-out-code': {
    severity: 'info',
    title: { en: 'Commented-out code', ja: 'コメント化されたコード' },
    reason: {
      en: 'It is easily taken for live code, and turns up in every search.',
      ja: '有効なコードと見誤りやすく、検索のたびに引っかかります。',
    },
  },
} as const satisfies Record<string, FindingRule>;

export type FindingCode = keyof typeof FINDING_RULES;

export function finding(code: FindingCode, at: Location | Spanned | Token, message: Localized): Diagnostic {
  const { file, line, column, endLine, endColumn } = 'file' in at && 'endLine' in at ? at : locate(at);
  return { file, line, column, endLine, endColumn, severity: FINDING_RULES[code].severity, code, message };
}

// The headings of explanations.
import type { Localized } from '../../text/localized.ts';

export const TITLES = {
  purpose: { en: 'In short', ja: '概要' },
  comments: { en: 'What the comments say', ja: 'コメントの記述' },
  when: { en: 'When it runs', ja: '実行される場面' },
  flow: { en: 'Flow', ja: '処理の流れ' },
  parts: { en: 'Its parts', ja: '構成' },
  interface: { en: 'Inputs and outputs', ja: '入力と出力' },
  pitfalls: { en: 'Preconditions and pitfalls', ja: '前提条件と注意点' },
  example: { en: 'A worked example, from a real run', ja: '実際に実行した例' },
  terms: { en: 'COBOL notes', ja: 'COBOL の補足' },
  values: { en: 'Its named values', ja: '値の意味' },
  set: { en: 'Where it is set', ja: '設定している箇所' },
  used: { en: 'Where it is used', ja: '参照している箇所' },
  origin: { en: 'Where its value comes from', ja: '値の由来' },
} satisfies Record<string, Localized>;

// How a difference says where it is.
import type { Localized } from '../text/localized.ts';
import type { Ending } from './scenario.ts';

export const NOTHING = '(none)';

export const WHERE = {
  ending: { en: 'ending', ja: '終了状態' },
  fields: { en: 'fields', ja: '項目' },
  parameter: (name: string): Localized => ({ en: `parameter ${name}`, ja: `引数 ${name}` }),
  records: (file: string): Localized => ({ en: `number of records in ${file}`, ja: `${file} のレコード件数` }),
  record: (file: string, index: number): Localized => ({
    en: `${file} record ${index + 1}`,
    ja: `${file} の ${index + 1} 件目`,
  }),
  call: (index: number, label = ''): Localized => ({
    en: `call ${index + 1}${label && ` (${label})`}`,
    ja: `${index + 1} 番目の呼び出し${label && `（${label}）`}`,
  }),
  line: (index: number): Localized => ({ en: `display line ${index + 1}`, ja: `DISPLAY の ${index + 1} 行目` }),
} as const;

export function showEnding(ending: Ending): string {
  if (ending.kind === 'normal') return `RETURN-CODE ${ending.returnCode}`;
  return ending.kind === 'abend' ? `ABEND ${ending.code}` : ending.kind === 'loop' ? 'LOOP' : `BLOCKED ${ending.code}`;
}

/** Control characters as their Unicode pictures, so that a line survives editors and XML. */
export function visible(line: string): string {
  return line.replace(/[^\P{Cc}\u0080-\u009f]/gu, (control) =>
    String.fromCharCode(control === '\x7f' ? 0x2421 : 0x2400 + control.charCodeAt(0)),
  );
}

// Structural queries that maintainers often want, ready to run or to adapt.
import type { Localized } from '../text/localized.ts';

export interface ReadyQuery {
  readonly id: string;
  readonly title: Localized;
  readonly query: string;
}

function unguarded(statements: string, guard: string): string {
  return `([${statements}] @match\n  .\n  (_) @_next\n  (#not-match? @_next "^${guard}"))`;
}

export const READY_QUERIES: readonly ReadyQuery[] = [
  { id: 'go-to', title: { en: 'Every GO TO', ja: 'すべての GO TO' }, query: '(goto_statement) @match' },
  {
    id: 'no-size-error',
    title: { en: 'Arithmetic with no SIZE ERROR', ja: 'SIZE ERROR のない算術文' },
    query: unguarded(
      '(add_statement) (subtract_statement) (multiply_statement) (divide_statement) (compute_statement)',
      'ON +SIZE +ERROR',
    ),
  },
  {
    id: 'no-overflow',
    title: { en: 'STRING or UNSTRING with no OVERFLOW', ja: 'OVERFLOW のない STRING・UNSTRING' },
    query: unguarded('(string_statement) (unstring_statement)', '(ON +)?OVERFLOW'),
  },
  { id: 'alter', title: { en: 'Every ALTER', ja: 'すべての ALTER' }, query: '(alter_statement) @match' },
  {
    id: 'perform-thru',
    title: { en: 'PERFORM … THRU', ja: 'PERFORM … THRU' },
    query: '(perform_statement_call_proc (perform_procedure (THRU))) @match',
  },
  {
    id: 'next-sentence',
    title: { en: 'NEXT SENTENCE', ja: 'NEXT SENTENCE' },
    query: '(next_sentence_statement) @match',
  },
  {
    id: 'dynamic-call',
    title: { en: 'CALL through a data item', ja: 'データ項目で呼び先を指定する CALL' },
    query: '(call_statement x: (qualified_word)) @match',
  },
  {
    id: 'corresponding',
    title: { en: 'MOVE CORRESPONDING', ja: 'MOVE CORRESPONDING' },
    query: '((move_statement) @match\n  (#match? @match "^MOVE +CORR(ESPONDING)? "))',
  },
  {
    id: 'redefines',
    title: { en: 'Items with REDEFINES', ja: 'REDEFINES のある項目' },
    query: '(data_description (redefines_clause)) @match',
  },
  {
    id: 'cics-no-resp',
    title: { en: 'EXEC CICS with no RESP', ja: 'RESP のない EXEC CICS' },
    query: '((execute_statement) @match\n  (#match? @match "^EXEC +CICS ")\n  (#not-match? @match " RESP "))',
  },
];

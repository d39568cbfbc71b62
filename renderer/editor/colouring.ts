// Splits one line into coloured spans. It needs no other line, so typing and scrolling cost the same in any file.
import { measurePlainly, type Columns, type Measure } from './columns.ts';
import { isKeyword } from './lexicon.ts';

export type Syntax = 'fixed' | 'variable' | 'free' | 'jcl' | 'assembler' | 'sql' | 'yaml' | 'plain';

export type SpanKind = 'verb' | 'keyword' | 'string' | 'number' | 'picture' | 'comment' | 'label' | 'margin' | 'name';

export interface Span {
  readonly from: number;
  readonly to: number;
  readonly kind: SpanKind;
}

const VERBS = new Set(
  `ACCEPT ADD ALLOCATE ALTER CALL CANCEL CLOSE COMPUTE CONTINUE COPY DELETE DISPLAY DIVIDE ELSE ENTRY EVALUATE EXEC
  EXIT FREE GENERATE GO GOBACK IF INITIALIZE INITIATE INSPECT INVOKE MERGE MOVE MULTIPLY OPEN PERFORM READ RELEASE
  REPLACE RETURN REWRITE SEARCH SET SORT START STOP STRING SUBTRACT TERMINATE THEN UNSTRING WHEN WRITE`.split(/\s+/),
);

const COBOL_TOKEN =
  /(?<comment>\*>.*)|(?<string>(?:N[CX]?|[GXZ])?(?:"[^"]*"?|'[^']*'?))|(?<word>[\w#@$\u00a1-\u2fff\u3001-\u{10ffff}][-\w#@$\u00a1-\u2fff\u3001-\u{10ffff}]*)/giu;
const PICTURE_STRING = /^(\s+(?:IS\s+)?)(\S+?)(?=[.,;]?(?:\s|$))/i;
const AREA_A_WIDTH = 4;

const PATTERNS: Partial<Record<Syntax, RegExp>> = {
  jcl: /(?<comment>^\/\/\*.*)|(?<label>^\/\/\S*|^\/\*)|(?<verb>(?<=^\/\/\S*\s+)[A-Z]+(?=\s|$))|(?<string>'[^']*'?)|(?<keyword>[A-Z]+(?==))|(?<number>&&?\w+)/g,
  assembler:
    /(?<comment>^\.?\*.*)|(?<label>^\S+)|(?<verb>(?<=^\S*\s+)DFH\w+)|(?<string>'[^']*'?)|(?<keyword>[A-Z]+(?==))/g,
  sql: /(?<comment>--.*)|(?<string>'[^']*'?)|(?<keyword>\b(?:CREATE|TABLE|INDEX|UNIQUE|PRIMARY|FOREIGN|KEY|NOT|NULL|INSERT|INTO|VALUES|SELECT|FROM|WHERE|ON)\b)/gi,
  yaml: /(?<comment>(?<=^|\s)#.*)|(?<keyword>[^\s:'"{,]+(?=:(?:\s|$)))|(?<string>"[^"]*"|'[^']*')|(?<number>(?<=\s)-?[\d.]+$)/g,
};

export function isCobol(syntax: Syntax): boolean {
  return syntax === 'free' || hasAreas(syntax);
}

/** Whether columns 1 to 7 hold a sequence number and an indicator. */
export function hasAreas(syntax: Syntax): boolean {
  return syntax === 'fixed' || syntax === 'variable';
}

function wordKind(word: string, standsAsHeader: boolean): SpanKind {
  if (VERBS.has(word) || (word.startsWith('END-') && isKeyword(word))) return 'verb';
  if (isKeyword(word)) return 'keyword';
  if (standsAsHeader) return 'label';
  return /^\d+$/.test(word) ? 'number' : 'name';
}

function codeSpans(line: string, start: number, end: number): Span[] {
  const code = line.slice(start, end);
  const indent = code.search(/\S/);
  const spans: Span[] = [];
  const add = (from: number, to: number, kind: SpanKind): number =>
    spans.push({ from: start + from, to: start + to, kind });
  COBOL_TOKEN.lastIndex = 0;
  for (let match = COBOL_TOKEN.exec(code); match; match = COBOL_TOKEN.exec(code)) {
    const to = COBOL_TOKEN.lastIndex;
    const word = match.groups?.word?.toUpperCase();
    if (word === undefined) {
      add(match.index, to, match.groups?.comment ? 'comment' : 'string');
      continue;
    }
    const rest = code.slice(to);
    add(
      match.index,
      to,
      wordKind(word, match.index === indent && indent < AREA_A_WIDTH && /^\s*(\.|SECTION\b)/i.test(rest)),
    );
    const picture = (word === 'PIC' || word === 'PICTURE') && PICTURE_STRING.exec(rest);
    if (picture) {
      COBOL_TOKEN.lastIndex = to + picture[0].length;
      add(to + picture[1].length, COBOL_TOKEN.lastIndex, 'picture');
    }
  }
  return spans;
}

function referenceFormatSpans(line: string, { indicator, areaA, margin }: Columns, hasTagArea: boolean): Span[] {
  const end = hasTagArea ? margin : line.length;
  const mark = line.slice(indicator, areaA);
  const body: Span[] =
    mark === '*' || mark === '/'
      ? [{ from: indicator, to: end, kind: 'comment' }]
      : [
          ...(mark.trim() ? [{ from: indicator, to: areaA, kind: 'verb' } as const] : []),
          ...codeSpans(line, areaA, end),
        ];
  const spans: Span[] = [
    { from: 0, to: indicator, kind: 'margin' },
    ...body,
    { from: end, to: line.length, kind: 'margin' },
  ];
  return spans.filter(({ from, to }) => from < to);
}

export function colourLine(line: string, syntax: Syntax, measure: Measure = measurePlainly): Span[] {
  if (syntax === 'free') return codeSpans(line, 0, line.length);
  if (hasAreas(syntax)) return referenceFormatSpans(line, measure(line), syntax === 'fixed');
  const pattern = PATTERNS[syntax];
  if (!pattern) return [];
  return [...line.matchAll(pattern)].map(({ index, 0: text, groups = {} }) => ({
    from: index,
    to: index + text.length,
    kind: Object.keys(groups).find((kind) => groups[kind] !== undefined) as SpanKind,
  }));
}

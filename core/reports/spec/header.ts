// Reads what a member's comments say about it: labelled fields, a description, and its change history.
import { readReferenceFormat } from '../../cobol/source/reference-format.ts';
import type { SourceFormat } from '../../cobol/source/preprocessed.ts';
import type { SourceFile } from '../../text/source-file.ts';
import { COMMENT, readLines } from '../digest/lines.ts';

export interface HistoryEntry {
  /** As written. */
  readonly date: string;
  text: string;
  readonly line: number;
}

export interface Header {
  readonly fields: readonly (readonly [label: string, value: string])[];
  readonly description: string;
  readonly history: readonly HistoryEntry[];
}

interface Remark {
  /** Without the frame of asterisks around it. Empty for a rule or a gap. */
  readonly text: string;
  readonly indent: number;
  readonly line: number;
}

const MONTH = '(?:0?[1-9]|1[0-2])';
const DAY = '(?:[12]\\d|3[01]|0?[1-9])';
const YEAR = '(?:(?:19|20)\\d\\d|(?:昭和|平成|令和|[SHR]\\.?)(?:\\d\\d?|元)|\\d\\d)';
const DATE = new RegExp(
  [
    `${YEAR}[-/.年] ?${MONTH}[-/.月] ?${DAY}日?`,
    `${DAY}[-/.]${DAY}[-/.](?:19|20)?\\d\\d`,
    `${DAY}[- ]?(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)[A-Z]*[- ]?(?:19|20)?\\d\\d`,
    '(?:19|20)\\d\\d(?:0[1-9]|1[0-2])[0-3]\\d',
    `(?:19|20)\\d\\d[/.年]${MONTH}月?`,
  ]
    .map((form) => `(?<![\\dA-Z])${form}(?![\\d/])`)
    .join('|'),
  'i',
);
const CHANGE_WORD =
  /追加|変更|修正|削除|対応|改修|\b(?:ADD|CHG|DEL|UPD|MOD|FIX|VER|ADDED|CHANGED|DELETED|MODIFIED|FIXED)\b/i;
const HISTORY_TITLE = /^[<【[(\s]*(?:.{0,4}履\s*歴|(?:\w+ )?(?:HISTORY|LOG)|MODIFICATIONS?)[>】\])\s:：]*$/i;
const LABELLED = /^([^:：。,]{1,24}?)[\s.]*[:：](?!\/\/)\s*(.*)$/;
const COMMENT_ENTRY = /^(AUTHOR|INSTALLATION|DATE-WRITTEN|DATE-COMPILED|SECURITY|REMARKS)\s*\.\s*/i;
const LICENCE = /copyright|licen[sc]e|all rights reserved/i;
const LONGEST_REMARK = 300;

function remarkOf(written: string, line: number): Remark {
  const unframed = written
    .slice(0, LONGEST_REMARK)
    .replace(/^(?:\/\/)?[*/＊]+>?/, '')
    .replace(/[\s*＊]+$/, '');
  const text = /[\p{L}\p{N}]/u.test(unframed.replaceAll('ー', '')) ? unframed.trim() : '';
  return { text, indent: unframed.length - unframed.trimStart().length, line };
}

/** Full-width digits and signs are read as their usual forms, which leaves every offset as it is. */
function dated({ text, line }: Remark): (HistoryEntry & { readonly leads: boolean }) | undefined {
  const plain = text.replace(/[！-～]/g, (character) => character.normalize('NFKC'));
  const match = DATE.exec(plain);
  if (!match) return undefined;
  const end = match.index + match[0].length;
  const rest = `${text.slice(0, match.index)} ${text.slice(end)}`.replace(/\s+/g, ' ').replace(/^[\s:：]+/, '');
  return { date: text.slice(match.index, end), text: rest.trim(), line, leads: match.index === 0 };
}

function withoutLicences(remarks: readonly Remark[]): Remark[] {
  const paragraphs: Remark[][] = [[]];
  for (const remark of remarks) {
    paragraphs[paragraphs.length - 1].push(remark);
    if (remark.text === '') paragraphs.push([]);
  }
  return paragraphs.flatMap((paragraph) => {
    const isNotice = ({ text }: Remark): boolean => LICENCE.test(text);
    // A notice among labelled lines is one line of the header, and does not take the others with it.
    if (paragraph.some((remark) => !isNotice(remark) && /^[^:：]{1,24}[:：]\s*\S/.test(remark.text))) {
      return paragraph.filter((remark) => !isNotice(remark));
    }
    return paragraph.some(isNotice) ? [] : paragraph;
  });
}

function readHeader(heading: readonly Remark[], later: readonly Remark[]): Header {
  const fields: [string, string][] = [];
  const history: HistoryEntry[] = [];
  const description: string[] = [];
  /** What a line that is indented further than this one carries on. */
  let open: { readonly indent: number; add(text: string): void } | undefined;
  for (const remark of withoutLicences(heading)) {
    const { text, indent } = remark;
    const entry = dated(remark);
    const labelled = LABELLED.exec(text);
    const isDatedField =
      labelled && entry && !DATE.test(labelled[1]) && !CHANGE_WORD.test(text) && !HISTORY_TITLE.test(labelled[1]);
    if (text === '' || HISTORY_TITLE.test(text)) open = undefined;
    else if (entry && !isDatedField) {
      history.push(entry);
      open = { indent, add: (more) => (entry.text += `\n${more}`) };
    } else if (open && indent > open.indent + 1) open.add(text);
    else if (labelled) {
      const field: [string, string] = [labelled[1], labelled[2]];
      fields.push(field);
      open = { indent, add: (more) => (field[1] = `${field[1]}\n${more}`.trim()) };
    } else description.push(text);
  }
  for (const remark of later) {
    const entry = dated(remark);
    if (entry && (entry.leads || (CHANGE_WORD.test(remark.text) && !/\bTO\b/.test(remark.text)))) history.push(entry);
  }
  const entries = history.map(({ date, text, line }) => ({ date, text, line }));
  return { fields: fields.filter(([, value]) => value !== ''), description: description.join('\n'), history: entries };
}

/** The header is the comments between these lines, up to the first clause or entry of the program. */
export function programHeader(
  source: SourceFile,
  format: SourceFormat | undefined,
  first: number,
  last: number,
): Header {
  const heading: Remark[] = [];
  const later: Remark[] = [];
  let inHeading = true;
  for (const { kind, number, start, areaA, margin } of readReferenceFormat(source, format).lines.slice(
    first - 1,
    last,
  )) {
    const text = source.text.slice(areaA, margin);
    if (kind === 'comment')
      (inHeading ? heading : later).push(remarkOf(areaA > start ? text : text.trimStart(), number));
    else if (kind === 'comment-entry') heading.push(remarkOf(text.replace(COMMENT_ENTRY, '$1: '), number));
    else if (kind === 'code' && inHeading) {
      heading.push(remarkOf('', number));
      inHeading = !/^\s*(?:ENVIRONMENT|DATA|PROCEDURE)\s+DIVISION/i.test(text);
    }
  }
  return readHeader(heading, later);
}

/** The header is the comments between the JOB card and the first step. */
export function jobHeader(source: SourceFile, jobLine: number, firstStepLine: number): Header {
  const { classes, from, to } = readLines(source, 'job');
  const remarks = Array.from(classes.subarray(0, firstStepLine - 1), (lineClass, line) =>
    remarkOf(lineClass === COMMENT ? source.text.slice(from[line], to[line]) : '', line + 1),
  );
  return readHeader(remarks.slice(jobLine), []);
}

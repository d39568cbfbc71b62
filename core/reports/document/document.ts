// A report as plain data: the one form that the window shows and that every file format is written from.
import type { Anchor, Diagram } from '../../analysis/diagram/diagram.ts';
import type { Language } from '../../text/localized.ts';

export interface RichCell {
  readonly text: string;
  /** Levels of nesting, for trees and record layouts. */
  readonly indent?: number;
  /** The source that the window opens. */
  readonly anchor?: Anchor;
}

/** Text is never markup or a formula, whatever it holds. It may have several lines. */
export type Cell = string | number | RichCell;

export type Row = readonly Cell[];

export interface Table {
  readonly kind: 'table';
  readonly headings: readonly string[];
  readonly rows: readonly Row[];
  readonly total?: Row;
}

export type Block =
  | Table
  | { readonly kind: 'heading' | 'paragraph' | 'warning'; readonly text: string }
  | { readonly kind: 'facts'; readonly rows: readonly (readonly [label: string, value: Cell])[] }
  | { readonly kind: 'diagram'; readonly diagram: Diagram };

/** A sheet of a workbook. */
export interface Chapter {
  /** In ASCII and the same in every language, since it names a CSV file. */
  readonly id: string;
  readonly title: string;
  readonly blocks: readonly Block[];
}

export interface Document {
  /** The name of its file, without an extension. */
  readonly name: string;
  readonly title: string;
  readonly language: Language;
  readonly chapters: readonly Chapter[];
  /** The chapter whose table a single CSV file holds. */
  readonly mainChapter?: string;
}

export type Column<Subject> = readonly [en: string, ja: string, cell: (subject: Subject) => Cell | undefined];

export function cellText(cell: Cell): string {
  return typeof cell === 'object' ? cell.text : String(cell);
}

export function indentOf(cell: Cell): number {
  return typeof cell === 'object' ? (cell.indent ?? 0) : 0;
}

/** No file format can hold control characters as they are. Line feeds stay. */
export function withoutControls(text: string): string {
  return text.replace(/[^\n -~\xA0-\u2027\u202A-\uFFFD]/g, (control) => (control === '\t' ? ' ' : '\uFFFD'));
}

export function fileCell(file: string): RichCell {
  return { text: file, anchor: { file, line: 1 } };
}

export function placeCell({ file, line }: Anchor): RichCell {
  return { text: `${file.slice(file.lastIndexOf('/') + 1)}:${line}`, anchor: { file, line } };
}

const MOST_LISTED = 30;

/** Builds the parts of a document in one language. */
export class Writer {
  readonly language: Language;

  constructor(language: Language) {
    this.language = language;
  }

  say(en: string, ja: string): string {
    return this.language === 'ja' ? ja : en;
  }

  /** Names in one cell. A long list ends with how many more there are. */
  list(names: readonly string[]): string {
    const more = names.length - MOST_LISTED;
    const rest = more > 0 ? this.say(` and ${more} more`, ` ほか ${more} 件`) : '';
    return names.slice(0, MOST_LISTED).join(', ') + rest;
  }

  paragraph(en: string, ja: string): Block {
    return { kind: 'paragraph', text: this.say(en, ja) };
  }

  warning(en: string, ja: string): Block {
    return { kind: 'warning', text: this.say(en, ja) };
  }

  heading(en: string, ja: string): Block {
    return { kind: 'heading', text: this.say(en, ja) };
  }

  table<Subject>(subjects: readonly Subject[], columns: readonly Column<Subject>[]): Table {
    return {
      kind: 'table',
      headings: columns.map(([en, ja]) => this.say(en, ja)),
      rows: subjects.map((subject) => columns.map(([, , cell]) => cell(subject) ?? '')),
    };
  }

  /** Adds a last row with the sum of each column of numbers, but for the columns whose sum would mean nothing. */
  totalled(table: Table, except: readonly number[] = []): Table {
    const total = table.headings.map((_, column): Cell => {
      if (column === 0) return this.say('Total', '合計');
      const isNumeric = table.rows.length > 0 && table.rows.every((row) => typeof row[column] === 'number');
      return isNumeric && !except.includes(column) ? table.rows.reduce((sum, row) => sum + Number(row[column]), 0) : '';
    });
    return { ...table, total };
  }

  chapter(id: string, en: string, ja: string, blocks: readonly Block[]): Chapter {
    return { id, title: this.say(en, ja), blocks };
  }

  /** A chapter of one table, which is left out when the table has no rows. */
  listing(id: string, en: string, ja: string, table: Table, ...notes: Block[]): Chapter[] {
    return table.rows.length > 0 ? [this.chapter(id, en, ja, [...notes, table])] : [];
  }
}

/** Several documents as one, with a chapter for each. */
export function combine(name: string, title: string, language: Language, documents: readonly Document[]): Document {
  const chapters = documents.map((document) => ({
    id: document.name,
    title: document.title,
    blocks: document.chapters.flatMap((chapter): Block[] => [
      { kind: 'heading', text: chapter.title },
      ...chapter.blocks,
    ]),
  }));
  return { name, title, language, chapters };
}

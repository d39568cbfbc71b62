// Turns a document into files. Each format's code, and the Excel library, load only when asked for.
import type { Document } from './document.ts';

export const DOCUMENT_FORMATS = ['xlsx', 'csv', 'html', 'md'] as const;

export type DocumentFormat = (typeof DOCUMENT_FORMATS)[number];

export interface ReportFile {
  readonly name: string;
  readonly content: string | Uint8Array;
}

/** A name from source, made safe as a file's name on every system. */
export function fileName(name: string): string {
  const safe = name.replace(/[\p{Cc}<>:"/\\|?*]|^\.|[. ]$/gu, '_').slice(0, 80);
  return /^(CON|PRN|AUX|NUL|COM\d|LPT\d)(\.|$)/i.test(safe) || safe === '' ? `_${safe}` : safe;
}

/** One file, except for CSV, which has a file for each table. The main table's comes first. */
export async function filesOf(document: Document, format: DocumentFormat): Promise<ReportFile[]> {
  const name = `${fileName(document.name)}.${format}`;
  switch (format) {
    case 'xlsx':
      return [{ name, content: await (await import('./xlsx.ts')).toXlsx(document) }];
    case 'html':
      return [{ name, content: await (await import('./html.ts')).toHtml(document) }];
    case 'md':
      return [{ name, content: await (await import('./markdown.ts')).toMarkdown(document) }];
    case 'csv': {
      const { tableOf, toCsv } = await import('./csv.ts');
      const files = document.chapters.flatMap((chapter) => {
        const table = tableOf(chapter);
        const own = chapter.id === document.mainChapter ? name : `${fileName(document.name)}-${chapter.id}.csv`;
        return table ? [{ name: own, content: toCsv(table) }] : [];
      });
      return files.sort((one, other) => Number(other.name === name) - Number(one.name === name));
    }
  }
}

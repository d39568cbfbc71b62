// Writes a document as one HTML file that needs nothing else and runs no script.
import { toSvg } from '../../analysis/diagram/export.ts';
import type { Language } from '../../text/localized.ts';
import { cellText, indentOf, withoutControls, type Block, type Cell, type Document, type Row } from './document.ts';
import { layoutOrReason } from './pictures.ts';

const STYLE = `
body { margin: 0 auto; max-width: 1500px; padding: 24px 32px; color: #1d2330; background: #fff;
  font: 14px/1.6 'Segoe UI', 'Yu Gothic UI', 'Hiragino Sans', 'Noto Sans CJK JP', Meiryo, sans-serif }
h1 { margin: 0 0 8px; font-size: 24px }
h2 { margin: 32px 0 12px; border-bottom: 2px solid #2f4cb3; font-size: 18px; break-after: avoid }
h3 { margin: 20px 0 6px; font-size: 15px; break-after: avoid }
nav a { display: inline-block; margin-right: 16px; color: #2f4cb3 }
p { margin: 8px 0; white-space: pre-wrap }
.warning { padding: 8px 12px; border-left: 4px solid #835400; background: #fdf2d6 }
.scrolls { margin: 8px 0; overflow-x: auto }
table { border-collapse: collapse; font-size: 13px }
th, td { padding: 3px 9px; border: 1px solid #c9cedb; text-align: left; vertical-align: top; white-space: pre }
th, tfoot td { background: #e8edfc; font-weight: 600 }
thead th, .long { white-space: pre-wrap }
thead th { word-break: keep-all }
.long { min-width: 16em; overflow-wrap: anywhere }
.number { text-align: right; font-variant-numeric: tabular-nums }
tr { break-inside: avoid }
figure { margin: 12px 0; break-inside: avoid }
svg { max-width: 100%; height: auto }
@page { size: A4 landscape; margin: 12mm }
@media print {
  body { padding: 0 } nav { display: none } table { font-size: 10px } .scrolls { overflow: visible }
  th, td { white-space: pre-wrap } svg { max-height: 150mm }
}`;

/** Shorter text is kept on one line, so that names are not broken at their hyphens. */
const LONG_TEXT = 36;

export function escapeMarkup(text: string): string {
  return withoutControls(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function cell(value: Cell): string {
  if (typeof value === 'number') return `<td class="number">${value.toLocaleString('en-US')}</td>`;
  const text = cellText(value);
  const indent = indentOf(value) > 0 ? ` style="padding-left:${9 + 14 * indentOf(value)}px"` : '';
  return `<td${text.length > LONG_TEXT ? ' class="long"' : ''}${indent}>${escapeMarkup(text)}</td>`;
}

function row(cells: Row): string {
  return `<tr>${cells.map(cell).join('')}</tr>\n`;
}

async function written(block: Block, language: Language): Promise<string> {
  switch (block.kind) {
    case 'heading':
      return `<h3>${escapeMarkup(block.text)}</h3>`;
    case 'paragraph':
    case 'warning':
      return `<p class="${block.kind}">${escapeMarkup(block.text)}</p>`;
    case 'facts': {
      const rows = block.rows.map(([label, value]) => `<tr><th>${escapeMarkup(label)}</th>${cell(value)}</tr>`);
      return `<div class="scrolls"><table>${rows.join('\n')}</table></div>`;
    }
    case 'table': {
      const head = `<thead><tr>${block.headings.map((text) => `<th>${escapeMarkup(text)}</th>`).join('')}</tr></thead>`;
      const foot = block.total ? `<tfoot>${row(block.total)}</tfoot>` : '';
      return `<div class="scrolls"><table>${head}\n<tbody>${block.rows.map(row).join('')}</tbody>${foot}</table></div>`;
    }
    case 'diagram': {
      const layout = await layoutOrReason(block.diagram, language);
      if (typeof layout === 'string') return written({ kind: 'warning', text: layout }, language);
      return `<figure>${toSvg(block.diagram, layout)}</figure>`;
    }
  }
}

export async function toHtml({ title, language, chapters }: Document): Promise<string> {
  const links = chapters.map((chapter, position) => `<a href="#c${position}">${escapeMarkup(chapter.title)}</a>`);
  const parts = [
    `<!doctype html>\n<html lang="${language}">\n<head>\n<meta charset="utf-8">`,
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeMarkup(title)}</title>\n<style>${STYLE}\n</style>\n</head>\n<body>`,
    `<h1>${escapeMarkup(title)}</h1>\n<nav>${links.join('\n')}</nav>`,
  ];
  for (const [position, chapter] of chapters.entries()) {
    parts.push(`<h2 id="c${position}">${escapeMarkup(chapter.title)}</h2>`);
    for (const block of chapter.blocks) parts.push(await written(block, language));
  }
  return `${parts.join('\n')}\n</body>\n</html>\n`;
}

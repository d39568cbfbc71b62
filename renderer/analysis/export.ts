// Hands a diagram to the user as a picture or as text.
import type { Diagram, DiagramFormat } from '../../core/workbench/api/analysis.ts';
import { download, request, type MenuItem } from '../kit/index.ts';

const EXTENSIONS: Readonly<Record<DiagramFormat, string>> = { svg: 'svg', dot: 'dot', mermaid: 'mmd' };
const SHARPNESS = 2;
/** Browsers refuse larger canvases. */
const LONGEST_SIDE = 12_000;

async function toPng(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(SHARPNESS, LONGEST_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}

export function exportItems(name: string, diagram: Diagram): MenuItem[] {
  const textAs = async (format: DiagramFormat): Promise<string> =>
    (await request('analysis.export', { diagram, format })).text;
  const item = (label: string, format: DiagramFormat): MenuItem => ({
    label,
    run: async () => download(`${name}.${EXTENSIONS[format]}`, await textAs(format)),
  });
  const png = { label: 'PNG', run: async () => download(`${name}.png`, await toPng(await textAs('svg'))) };
  return [item('SVG', 'svg'), png, item('DOT', 'dot'), item('Mermaid', 'mermaid')];
}

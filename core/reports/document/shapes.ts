// Draws a diagram as a workbook's own shapes, so that it can be edited in Excel.
import type { Box, Diagram, DiagramLayout } from '../../analysis/diagram/diagram.ts';
import { linesOf } from '../../analysis/diagram/layout.ts';
import { escapeMarkup } from './html.ts';

/** DrawingML measures in 914,400ths of an inch. */
const UNITS_PER_PIXEL = 9525;

const FONT = '<a:latin typeface="Arial"/><a:ea typeface="Meiryo UI"/>';

const STORES = new Set(['dataset', 'file', 'table', 'queue', 'segment']);

const units = (pixels: number): number => Math.round(pixels * UNITS_PER_PIXEL);

const fill = (colour: string): string => `<a:solidFill><a:srgbClr val="${colour}"/></a:solidFill>`;

/** A cylinder's lid is made shallow, to leave room for its text. */
function preset(name: string): string {
  const lid = name === 'can' ? '<a:gd name="adj" fmla="val 12000"/>' : '';
  return `<a:prstGeom prst="${name}"><a:avLst>${lid}</a:avLst></a:prstGeom>`;
}

function outline(colour: string, dashed: boolean | undefined, end = ''): string {
  return `<a:ln w="9525">${fill(colour)}${dashed ? '<a:prstDash val="dash"/>' : ''}${end}</a:ln>`;
}

function caption(lines: readonly string[], points: number): string {
  const paragraphs = lines.map(
    (line) =>
      `<a:p><a:pPr algn="ctr"/><a:r><a:rPr sz="${100 * points}">${fill('1D2330')}${FONT}</a:rPr><a:t>${escapeMarkup(line)}</a:t></a:r></a:p>`,
  );
  const body = '<a:bodyPr wrap="none" lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"/>';
  return `<xdr:txBody>${body}${paragraphs.join('')}</xdr:txBody>`;
}

/** An SVG path of straight lines and rounded corners, as a line through its points. */
function polyline(path: string): { box: Box; geometry: string } {
  const numbers = (path.match(/-?\d+(?:\.\d+)?(?:e-?\d+)?/g) ?? []).map(Number);
  const xs = numbers.filter((_, position) => position % 2 === 0);
  const ys = numbers.filter((_, position) => position % 2 === 1);
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  const box = { x, y, width: Math.max(1, Math.max(...xs) - x), height: Math.max(1, Math.max(...ys) - y) };
  const steps = xs.map((_, position) => {
    const step = position === 0 ? 'a:moveTo' : 'a:lnTo';
    return `<${step}><a:pt x="${units(xs[position] - x)}" y="${units(ys[position] - y)}"/></${step}>`;
  });
  const drawn = `<a:path w="${units(box.width)}" h="${units(box.height)}" fill="none">${steps.join('')}</a:path>`;
  return { box, geometry: `<a:custGeom><a:avLst/><a:pathLst>${drawn}</a:pathLst></a:custGeom>` };
}

/** One group of shapes, whose top left corner lies in the first cell of `row`, counting from 0. */
export function toShapes({ nodes, edges }: Diagram, layout: DiagramLayout, row: number, nextId: () => number): string {
  const named = (): string => {
    const id = nextId();
    return `<xdr:cNvPr id="${id}" name="Shape ${id}"/>`;
  };
  const shape = ({ x, y, width, height }: Box, look: string, text = ''): string => {
    const place = `<a:off x="${units(x)}" y="${units(y)}"/><a:ext cx="${units(width)}" cy="${units(height)}"/>`;
    const identity = `<xdr:nvSpPr>${named()}<xdr:cNvSpPr/></xdr:nvSpPr>`;
    return `<xdr:sp>${identity}<xdr:spPr><a:xfrm>${place}</a:xfrm>${look}</xdr:spPr>${text}</xdr:sp>`;
  };
  const unseen = `${preset('rect')}<a:noFill/><a:ln><a:noFill/></a:ln>`;
  const arrows = edges.map(({ label, dashed }, position) => {
    const { path, label: place } = layout.edges[position];
    const { box, geometry } = polyline(path);
    const line = shape(box, `${geometry}<a:noFill/>${outline('565E72', dashed, '<a:tailEnd type="triangle"/>')}`);
    return label && place ? line + shape(place, unseen, caption([label], 7)) : line;
  });
  const boxes = nodes.map((node, position) => {
    const [form, inside, border] = STORES.has(node.kind) ? ['can', 'E1F4E7', '146C3A'] : ['rect', 'E8EDFC', '2F4CB3'];
    const isFaded = node.emphasis === 'faded';
    const look = preset(form) + fill(isFaded ? 'FFFFFF' : inside) + outline(border, isFaded);
    return shape(layout.nodes[position], look, caption(linesOf(node), 9));
  });
  const size = `cx="${units(layout.width)}" cy="${units(layout.height)}"`;
  return [
    '<xdr:oneCellAnchor><xdr:from><xdr:col>0</xdr:col><xdr:colOff>0</xdr:colOff>',
    `<xdr:row>${row}</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:from><xdr:ext ${size}/>`,
    `<xdr:grpSp><xdr:nvGrpSpPr>${named()}<xdr:cNvGrpSpPr/></xdr:nvGrpSpPr><xdr:grpSpPr><a:xfrm>`,
    `<a:off x="0" y="0"/><a:ext ${size}/><a:chOff x="0" y="0"/><a:chExt ${size}/></a:xfrm></xdr:grpSpPr>`,
    ...arrows,
    ...boxes,
    '</xdr:grpSp><xdr:clientData/></xdr:oneCellAnchor>',
  ].join('');
}

import { expect, test } from 'vitest';
import type { Diagram } from '../../core/analysis/diagram/diagram.ts';
import { exportDiagram } from '../../core/analysis/diagram/export.ts';
import { flowchartOf } from '../../core/analysis/diagram/flowchart.ts';
import { layOut } from '../../core/analysis/diagram/layout.ts';
import { paragraphDiagram } from '../../core/analysis/diagram/paragraphs.ts';
import { bind } from '../support/cobol.ts';

function arrows({ nodes, edges }: Diagram) {
  const label = (id: string) => nodes.find((node) => node.id === id)!.label.replaceAll('\n', '; ');
  return edges.map((edge) => `${label(edge.from)} -${edge.label ?? ''}> ${label(edge.to)}`);
}

test('a PERFORM graph draws a section, or a paragraph with its EXIT, as one routine', () => {
  const drawn = (procedure: string) =>
    arrows(paragraphDiagram(bind({ procedure }), { everyParagraph: false, limit: 99 }));
  expect(drawn('M. PERFORM A THRU AX. GOBACK. A. PERFORM B 2 TIMES. GO TO AX. AX. EXIT. B. STOP RUN.')).toEqual([
    'M -> A',
    'A -TIMES> B',
  ]);
  expect(drawn('M SECTION. M1. PERFORM S. M2. GOBACK. S SECTION. S1. GO TO S2. S2. EXIT.')).toEqual(['M -> S']);
});

test('a flowchart joins straight runs and labels each way out of a decision', () => {
  const procedure = `M. MOVE 1 TO X MOVE 2 TO X IF X = 1 GO TO Z END-IF PERFORM UNTIL X = 3 PERFORM Z END-PERFORM. Z. GOBACK.`;
  const program = bind({ data: '01 X PIC 9.', procedure });
  expect(arrows(flowchartOf(program, program.paragraphs[0], 99))).toEqual([
    'M -> MOVE 1 TO X; MOVE 2 TO X',
    'MOVE 1 TO X; MOVE 2 TO X -> IF X = 1',
    'IF X = 1 -THEN> GO TO Z',
    'IF X = 1 -ELSE> PERFORM UNTIL X = 3',
    'GO TO Z -> Z',
    'PERFORM UNTIL X = 3 -> PERFORM Z',
    'PERFORM UNTIL X = 3 -END-PERFORM> END',
    'PERFORM Z -> PERFORM UNTIL X = 3',
  ]);
});

const AWKWARD = '"];<b>&\\';
const diagram: Diagram = {
  direction: 'right',
  truncated: false,
  nodes: [
    { id: 'a', kind: 'program', label: AWKWARD, group: AWKWARD },
    { id: 'b', kind: 'dataset', label: '顧客マスター' },
  ],
  edges: [{ from: 'a', to: 'b', kind: 'writes', label: AWKWARD }],
};

test.each([
  ['dot', String.raw`"\"];<b>&amp;\\"`],
  ['mermaid', '"#34;]#59;#60;b#62;#38;#92;"'],
  ['svg', '>"];&#60;b&#62;&#38;\\<'],
] as const)('source text stays text in %s', async (format, escaped) => {
  const text = await exportDiagram(diagram, format);
  expect(text.split(escaped)).toHaveLength(4);
  expect(text).not.toContain(AWKWARD);
});

test('layout follows the arrows, keeps nodes in their frames, and refuses what cannot be drawn', async () => {
  const {
    nodes: [inner, outer],
    groups: [frame],
  } = await layOut(diagram);
  expect(inner.x).toBeGreaterThan(frame.x);
  expect(inner.x + inner.width).toBeLessThan(frame.x + frame.width);
  expect(outer.x).toBeGreaterThan(frame.x + frame.width);
  await expect(layOut({ ...diagram, nodes: Array(1001).fill(diagram.nodes[0]) })).rejects.toThrow('Choose a focus');
});

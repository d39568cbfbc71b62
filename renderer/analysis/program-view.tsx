// One program's structure: what it touches, its PERFORM graph, flowcharts, output fields and shape.
import { Crosshair, GitBranch } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { DiagramNode } from '../../core/workbench/api/analysis.ts';
import {
  Button,
  Checkbox,
  Loaded,
  Pane,
  Segmented,
  Select,
  t,
  Toolbar,
  useDisplayName,
  useQuery,
  type Label,
  type MenuItem,
} from '../kit/index.ts';
import { Canvas } from './canvas.tsx';
import { Derivations } from './derivations.tsx';
import { ProgramSummary } from './program-summary.tsx';
import { SystemGraph } from './system-view.tsx';
import { programTab, type ProgramPage, type ProgramParams } from './tabs.tsx';

const PAGES: readonly { readonly value: ProgramPage; readonly label: Label }[] = [
  { value: 'neighbourhood', label: { en: 'Calls and data', ja: '呼び出しと入出力' } },
  { value: 'paragraphs', label: { en: 'PERFORM graph', ja: 'PERFORM 関連図' } },
  { value: 'flowchart', label: { en: 'Flowchart', ja: 'フローチャート' } },
  { value: 'outputs', label: { en: 'Output fields', ja: '項目編集表' } },
  { value: 'summary', label: { en: 'Shape and size', ja: '処理パターンと規模' } },
];

export function ProgramView({ program, page, paragraph }: ProgramParams): ReactNode {
  const [everyParagraph, setEveryParagraph] = useState(false);
  const [root, setRoot] = useState<string>();
  const displayName = useDisplayName();
  const summary = useQuery('analysis.program', page === 'flowchart' || page === 'paragraphs' ? { program } : undefined);
  const paragraphs = summary.data?.paragraphs ?? [];
  const nameOf = ({ anchor }: DiagramNode): string | undefined =>
    paragraphs.find(({ location }) => location.file === anchor?.file && location.line >= anchor.line)?.name;
  const menuOf = (node: DiagramNode): MenuItem[] => {
    const name = node.kind === 'paragraph' ? nameOf(node) : undefined;
    if (name === undefined) return [];
    const focusHere = (): void => {
      setRoot(name);
      programTab.open({ program, page: 'paragraphs' });
    };
    return [
      {
        label: PAGES[2].label,
        icon: GitBranch,
        run: () => programTab.open({ program, page: 'flowchart', paragraph: name }),
      },
      { label: { en: 'Make this the focus', ja: 'これを起点にする' }, icon: Crosshair, run: focusHere },
    ];
  };
  const chosen =
    paragraphs.find(({ name }) => name.toUpperCase() === paragraph?.toUpperCase())?.name ?? paragraph ?? '';
  const choices = paragraphs.map(({ name }) => ({ value: name, label: displayName(name) }));
  const unlisted = choices.some(({ value }) => value === chosen)
    ? []
    : [{ value: chosen, label: chosen || { en: '(start)', ja: '（入口）' } }];

  return (
    <Pane>
      <Toolbar>
        <Segmented
          label={{ en: 'View', ja: '表示' }}
          value={page}
          options={PAGES}
          onChange={(next) => programTab.open({ program, page: next, paragraph })}
        />
        {page === 'paragraphs' && (
          <Checkbox
            label={{ en: 'Every paragraph', ja: 'すべての段落' }}
            value={everyParagraph}
            onChange={setEveryParagraph}
          />
        )}
        {page === 'paragraphs' && root && (
          <Button onClick={() => setRoot(undefined)}>{t({ en: 'Clear the focus', ja: '起点を解除' })}</Button>
        )}
        {page === 'flowchart' && (
          <Select
            label={{ en: 'Paragraph', ja: '段落' }}
            value={chosen}
            options={[...unlisted, ...choices]}
            onChange={(name) => programTab.open({ program, page, paragraph: name || undefined })}
          />
        )}
      </Toolbar>
      {page === 'neighbourhood' && <SystemGraph view="neighbourhood" focus={`program:${program}`} />}
      {page === 'paragraphs' && (
        <PerformGraph program={program} root={root} everyParagraph={everyParagraph} menuOf={menuOf} />
      )}
      {page === 'flowchart' && <Flowchart program={program} paragraph={paragraph} menuOf={menuOf} />}
      {page === 'outputs' && <Derivations program={program} />}
      {page === 'summary' && <ProgramSummary program={program} />}
    </Pane>
  );
}

interface DrawingProps {
  readonly program: string;
  readonly menuOf: (node: DiagramNode) => MenuItem[];
}

function PerformGraph({ menuOf, ...params }: DrawingProps & { root?: string; everyParagraph: boolean }): ReactNode {
  const hint = {
    en: 'Only part is drawn. Right-click a paragraph to make it the focus.',
    ja: '一部だけを表示しています。段落を右クリックすると、そこを起点にできます。',
  };
  return (
    <Loaded query={useQuery('analysis.paragraphs', params)}>
      {(diagram) => <Canvas diagram={diagram} name={params.program} truncationHint={hint} menuOf={menuOf} />}
    </Loaded>
  );
}

function Flowchart({ menuOf, ...params }: DrawingProps & { paragraph?: string }): ReactNode {
  const hint = {
    en: 'This paragraph is too long to draw whole.',
    ja: '段落が長すぎるため、一部だけを表示しています。',
  };
  return (
    <Loaded query={useQuery('analysis.flowchart', params)}>
      {(diagram) => (
        <Canvas diagram={diagram} name={params.paragraph ?? params.program} truncationHint={hint} menuOf={menuOf} />
      )}
    </Loaded>
  );
}

// What depends on a program, copybook, dataset or anything else in the system graph.
import { Network, Radar } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Dependent } from '../../core/workbench/api/analysis.ts';
import {
  Badge,
  Banner,
  baseName,
  Button,
  EmptyState,
  Loaded,
  openLocation,
  Pane,
  Spacer,
  t,
  Table,
  Toolbar,
  useQuery,
  type Column,
} from '../kit/index.ts';
import './analysis.css';
import { KindName } from './kind-name.tsx';
import { lookOf, NODE_KINDS, RELATIONS, splitId } from './kinds.ts';
import { NodePicker } from './node-picker.tsx';
import { impactTab, systemTab } from './tabs.tsx';

const COLUMNS: readonly Column<Dependent>[] = [
  {
    title: { en: 'Distance', ja: '距離' },
    width: 80,
    align: 'right',
    sortBy: ({ distance }) => distance,
    cell: ({ distance }) => distance,
  },
  {
    title: { en: 'Affected', ja: '影響を受けるもの' },
    sortBy: ({ id }) => id,
    cell: ({ kind, name }) => <KindName kind={kind}>{name}</KindName>,
  },
  {
    title: { en: 'By', ja: '関係' },
    width: 170,
    sortBy: ({ relation }) => relation,
    cell: ({ relation, certainty }) => (
      <span className="row">
        {t(RELATIONS[relation])}
        {certainty === 'possible' && <Badge tone="warning">{t({ en: 'possible', ja: '可能性' })}</Badge>}
      </span>
    ),
  },
  {
    title: { en: 'Through', ja: '経由' },
    cell: ({ through }) => <KindName kind={splitId(through).kind}>{splitId(through).name}</KindName>,
  },
  { title: { en: 'Place', ja: '場所' }, width: 170, cell: ({ file, line }) => `${baseName(file)}:${line}` },
];

function tally(dependents: readonly Dependent[]): string {
  const counts = NODE_KINDS.map((kind) => [kind, dependents.filter((each) => each.kind === kind).length] as const);
  return counts.flatMap(([kind, count]) => (count > 0 ? [`${t(lookOf(kind).label)} ${count}`] : [])).join(' · ');
}

export function ImpactView({ subject }: { subject?: string }): ReactNode {
  const query = useQuery('analysis.impact', subject === undefined ? undefined : { subject });
  const hint = {
    en: 'Search above for a program, copybook or dataset. For a field, right-click it in the editor.',
    ja: '上の欄でプログラム、コピー句、データセットを検索してください。項目は、エディターで右クリックします。',
  };
  return (
    <Pane>
      <Toolbar>
        <NodePicker
          label={{ en: 'What will change?', ja: '変更するもの' }}
          onPick={(id) => impactTab.open({ subject: id })}
        />
        {subject && <KindName kind={splitId(subject).kind}>{splitId(subject).name}</KindName>}
        <span className="muted">{tally(query.data?.dependents ?? [])}</span>
        <Spacer />
        {subject && (
          <Button icon={Network} onClick={() => systemTab.open({ view: 'neighbourhood', focus: subject })}>
            {t({ en: 'Graph', ja: '関連図' })}
          </Button>
        )}
      </Toolbar>
      {!subject && (
        <EmptyState
          icon={Radar}
          title={{ en: 'Choose what will change', ja: '変更するものを選んでください' }}
          hint={hint}
        />
      )}
      <Loaded query={query}>
        {({ dependents, truncated }) => (
          <>
            {truncated && (
              <Banner tone="warning">
                {t({
                  en: 'Only the nearest are listed. The impact command lists them all.',
                  ja: '近いものだけを表示しています。全件は impact コマンドで出力できます。',
                })}
              </Banner>
            )}
            {dependents.length > 0 ? (
              <Table
                label={{ en: 'Dependents', ja: '依存するもの' }}
                columns={COLUMNS}
                rows={dependents}
                onOpen={({ file, line }) => openLocation({ file, line })}
              />
            ) : (
              <EmptyState
                icon={Radar}
                title={{
                  en: 'Nothing in this folder depends on it',
                  ja: 'このフォルダーには、これに依存するものがありません',
                }}
              />
            )}
          </>
        )}
      </Loaded>
    </Pane>
  );
}

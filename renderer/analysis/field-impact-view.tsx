// Where a field is used, and what a proposed PICTURE or USAGE would move and break.
import { useState, type ReactNode } from 'react';
import type { Consequence, FieldImpact, FieldQuery, ProposedChange } from '../../core/workbench/api/analysis.ts';
import {
  Badge,
  Banner,
  baseName,
  Button,
  EmptyState,
  Loaded,
  openLocation,
  Pane,
  Segmented,
  Select,
  SourceLink,
  t,
  Table,
  TextInput,
  Toolbar,
  useDisplayName,
  useQuery,
  type Column,
  type Label,
  type Place,
} from '../kit/index.ts';
import './analysis.css';
import { KindName } from './kind-name.tsx';

type Part = 'consequences' | 'shifted' | 'uses' | 'reaches';

const PARTS: readonly (readonly [Part, Label])[] = [
  ['consequences', { en: 'What breaks', ja: '修正が必要な箇所' }],
  ['shifted', { en: 'New offsets', ja: '変更後の位置' }],
  ['uses', { en: 'Uses', ja: '使用箇所' }],
  ['reaches', { en: 'Its value reaches', ja: '値の行き先' }],
];

const CAUSES: Readonly<Record<Consequence['kind'], Label>> = {
  overlay: { en: 'overlay', ja: '再定義' },
  move: { en: 'move', ja: '転記' },
  position: { en: 'position', ja: '部分参照' },
  file: { en: 'data', ja: 'データ' },
  call: { en: 'call', ja: '呼び出し' },
};

const USAGES = [
  { value: '', label: { en: 'Same USAGE', ja: 'USAGE はそのまま' } },
  ...['DISPLAY', 'COMP-3', 'BINARY', 'COMP-5'].map((value) => ({ value, label: value })),
];

const PROGRAM: Column<{ readonly program?: string }> = {
  title: { en: 'Program', ja: 'プログラム' },
  width: 110,
  sortBy: ({ program = '' }) => program,
  cell: ({ program }) => program,
};

function placeColumn<Row>(placeOf: (row: Row) => Place | undefined): Column<Row> {
  const text = (place: Place | undefined): string => (place ? `${baseName(place.file)}:${place.line}` : '');
  return { title: { en: 'Place', ja: '場所' }, width: 150, cell: (row) => text(placeOf(row)) };
}

function Rows({ impact, part, label }: { impact: FieldImpact; part: Part; label: Label }): ReactNode {
  const displayName = useDisplayName();
  if (impact[part].length === 0) return <EmptyState title={{ en: 'None found', ja: '該当するものはありません' }} />;
  const open = ({ location }: { readonly location?: Place }): void => location && openLocation(location);
  switch (part) {
    case 'consequences': {
      const columns: Column<Consequence>[] = [
        {
          title: { en: 'Kind', ja: '種類' },
          width: 90,
          sortBy: ({ kind }) => kind,
          cell: ({ kind }) => <Badge tone="warning">{t(CAUSES[kind])}</Badge>,
        },
        PROGRAM,
        placeColumn(({ location }) => location),
        { title: { en: 'Why', ja: '理由' }, cell: ({ message }) => t(message) },
      ];
      return <Table label={label} columns={columns} rows={impact.consequences} onOpen={open} />;
    }
    case 'shifted': {
      const change = (before: number, after: number): string =>
        before === after ? String(before) : `${before} → ${after}`;
      const columns: Column<FieldImpact['shifted'][number]>[] = [
        {
          title: { en: 'Item', ja: '項目' },
          width: 320,
          cell: ({ level, name }) => <code>{`${String(level).padStart(2, '0')} ${displayName(name)}`}</code>,
        },
        {
          title: { en: 'Offset', ja: 'オフセット' },
          width: 130,
          align: 'right',
          cell: (item) => change(item.offset, item.newOffset),
        },
        {
          title: { en: 'Length', ja: '長さ' },
          width: 130,
          align: 'right',
          cell: (item) => change(item.length, item.newLength),
        },
      ];
      return <Table label={label} columns={columns} rows={impact.shifted} onOpen={open} />;
    }
    case 'uses': {
      const columns: Column<FieldImpact['uses'][number]>[] = [
        PROGRAM,
        placeColumn((use) => use),
        {
          title: { en: 'Use', ja: '区分' },
          width: 70,
          sortBy: ({ access }) => access,
          cell: ({ access }) => t(access === 'reads' ? { en: 'reads', ja: '参照' } : { en: 'sets', ja: '設定' }),
        },
        { title: { en: 'Statement', ja: '文' }, cell: ({ text }) => <code title={text}>{text}</code> },
        {
          title: { en: 'As part of', ja: '経由する項目' },
          width: 200,
          cell: ({ through }) => through && displayName(through),
        },
      ];
      return <Table label={label} columns={columns} rows={impact.uses} onOpen={(use) => openLocation(use)} />;
    }
    case 'reaches': {
      const columns: Column<FieldImpact['reaches'][number]>[] = [
        {
          title: { en: 'Name', ja: '名前' },
          cell: ({ kind, name }) => <KindName kind={kind}>{kind === 'field' ? displayName(name) : name}</KindName>,
        },
        PROGRAM,
        placeColumn(({ location }) => location),
      ];
      return <Table label={label} columns={columns} rows={impact.reaches} onOpen={open} />;
    }
  }
}

export function FieldImpactView(field: FieldQuery): ReactNode {
  const [picture, setPicture] = useState('');
  const [usage, setUsage] = useState('');
  const [change, setChange] = useState<ProposedChange>();
  const [part, setPart] = useState<Part>('uses');
  const query = useQuery('analysis.fieldImpact', { ...field, change });
  const propose = (): void => {
    const isEmpty = picture.trim() === '' && usage === '';
    setChange(isEmpty ? undefined : { picture: picture.trim() || undefined, usage: usage || undefined });
    setPart(isEmpty ? 'uses' : 'consequences');
  };
  return (
    <Pane>
      <Toolbar>
        <KindName kind="field">{field.field}</KindName>
        {query.data && <SourceLink location={query.data.location}>{query.data.declaration || undefined}</SourceLink>}
        <TextInput
          label={{ en: 'New PICTURE', ja: '変更後の PICTURE' }}
          placeholder={t({ en: 'New PICTURE', ja: '変更後の PICTURE' })}
          value={picture}
          onChange={setPicture}
          onEnter={propose}
        />
        <Select label={{ en: 'New USAGE', ja: '変更後の USAGE' }} value={usage} options={USAGES} onChange={setUsage} />
        <Button variant="primary" onClick={propose}>
          {t({ en: 'See what breaks', ja: '影響を調べる' })}
        </Button>
      </Toolbar>
      <Loaded query={query}>
        {(impact) => {
          const { programs, examined } = impact;
          const options = PARTS.slice(change ? 0 : 2).map(([value, label]) => ({
            value,
            label: `${t(label)} ${impact[value].length}`,
          }));
          const partial = {
            en: `${examined} of ${programs.length} programs were examined. The impact command examines them all.`,
            ja: `${programs.length} 本のうち ${examined} 本を調べました。すべてを調べるには impact コマンドを使ってください。`,
          };
          return (
            <>
              {examined < programs.length && <Banner tone="warning">{t(partial)}</Banner>}
              <Toolbar>
                <Segmented label={{ en: 'List', ja: '一覧' }} value={part} options={options} onChange={setPart} />
                <span className="muted ellipsis">
                  {t({ en: 'Declared in: ', ja: '定義を持つプログラム: ' }) + programs.slice(0, 40).join(', ')}
                </span>
              </Toolbar>
              <Rows impact={impact} part={part} label={options.find(({ value }) => value === part)?.label ?? ''} />
            </>
          );
        }}
      </Loaded>
    </Pane>
  );
}

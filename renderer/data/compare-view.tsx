// Compares old and new data, and lists what depends on the character set's order.
import { GitCompareArrows } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Comparison, DataName, OrderRisk, Reading, RecordDifference } from '../../core/workbench/api/data.ts';
import {
  Badge,
  Banner,
  Button,
  type Column,
  EmptyState,
  ErrorState,
  formatNumber,
  Loaded,
  openLocation,
  Pane,
  ProgressBar,
} from '../kit/index.ts';
import { SourceLink, t, Table, TextInput, Toolbar, useAction, useQuery } from '../kit/index.ts';
import { CharsetChooser, CopybookChooser, SourceChooser, useCopybook } from './choosers.tsx';

const KINDS = {
  changed: { tone: 'warning', label: { en: 'Changed', ja: '不一致' } },
  added: { tone: 'accent', label: { en: 'Only new', ja: '新のみ' } },
  missing: { tone: 'danger', label: { en: 'Only old', ja: '旧のみ' } },
} as const;

type Row = RecordDifference & Partial<RecordDifference['fields'][number]>;

const DIFFERENCE_COLUMNS: readonly Column<Row>[] = [
  {
    title: { en: 'Result', ja: '結果' },
    width: 100,
    cell: ({ kind }) => <Badge tone={KINDS[kind].tone}>{t(KINDS[kind].label)}</Badge>,
  },
  {
    title: { en: 'Record, old / new', ja: '位置（旧 / 新）' },
    width: 150,
    cell: (row) => `${row.oldRecord ?? '–'} / ${row.newRecord ?? '–'}`,
  },
  { title: { en: 'Key', ja: 'キー' }, cell: ({ key }) => Object.values(key).join(' ') },
  { title: { en: 'Field', ja: '項目' }, cell: ({ field }) => field, sortBy: ({ field }) => field ?? '' },
  { title: { en: 'Old', ja: '旧' }, cell: (row) => <span className="mono">{row.old}</span> },
  { title: { en: 'New', ja: '新' }, cell: (row) => <span className="mono">{row.new}</span> },
];

function Differences({ comparison }: { comparison: Comparison }): ReactNode {
  const { differences, duplicateKeys } = comparison;
  const [same, changed, added, missing] = [
    comparison.same,
    comparison.changed,
    comparison.added,
    comparison.missing,
  ].map(formatNumber);
  const all = comparison.changed + comparison.added + comparison.missing;
  const rows = differences.flatMap((each): Row[] =>
    each.fields.length > 0 ? each.fields.map((change) => ({ ...each, ...change })) : [each],
  );
  return (
    <>
      <Banner tone={all === 0 ? 'success' : 'warning'}>
        {t({
          en: `${same} same, ${changed} changed, ${added} added, ${missing} missing.`,
          ja: `一致 ${same} 件、不一致 ${changed} 件、新のみ ${added} 件、旧のみ ${missing} 件。`,
        })}
        {all > differences.length &&
          t({
            en: ` The first ${differences.length} are listed.`,
            ja: `先頭の ${differences.length} 件を表示しています。`,
          })}
        {duplicateKeys > 0 &&
          t({
            en: ` ${duplicateKeys} repeated key(s) were paired in order.`,
            ja: `重複キー ${duplicateKeys} 件は出現順に突き合わせました。`,
          })}
      </Banner>
      {rows.length > 0 && <Table label={{ en: 'Differences', ja: '差異' }} columns={DIFFERENCE_COLUMNS} rows={rows} />}
    </>
  );
}

function namesIn(text: string): string[] {
  return text
    .split(/[,、，]/)
    .map((name) => name.trim())
    .filter((name) => name !== '');
}

export function CompareView(): ReactNode {
  const [old, setOld] = useState<DataName>();
  const [fresh, setFresh] = useState<DataName>();
  const [oldCharset, setOldCharset] = useState<Reading['charset']>();
  const [newCharset, setNewCharset] = useState<Reading['charset']>();
  const [typed, setTyped] = useState('');
  const [keys, setKeys] = useState('');
  const [ignored, setIgnored] = useState('');
  const copybook = useCopybook(typed);
  const fitting = useQuery('data.layouts', old && { source: old }).data?.fitting ?? [];
  const { run, cancel, data, error, loading, progress } = useAction('data.compare');
  const params =
    old && fresh && copybook
      ? { old: { ...old, charset: oldCharset }, new: { ...fresh, charset: newCharset }, layout: { copybook } }
      : undefined;
  const keyLabel = { en: 'Key fields (else by position)', ja: 'キー項目（空なら位置で比較）' };
  const ignoreLabel = { en: 'Fields to ignore', ja: '比較しない項目' };
  return (
    <Pane>
      <Toolbar>
        <SourceChooser label={{ en: 'Old data', ja: '旧のデータ' }} value={old} onChange={setOld} />
        <CharsetChooser
          label={{ en: 'Old character set', ja: '旧の文字コード' }}
          value={oldCharset}
          onChange={setOldCharset}
        />
        <SourceChooser label={{ en: 'New data', ja: '新のデータ' }} value={fresh} onChange={setFresh} />
        <CharsetChooser
          label={{ en: 'New character set', ja: '新の文字コード' }}
          value={newCharset}
          onChange={setNewCharset}
        />
      </Toolbar>
      <Toolbar>
        <CopybookChooser value={typed} onChange={setTyped} fitting={fitting} />
        <TextInput label={keyLabel} placeholder={t(keyLabel)} value={keys} onChange={setKeys} />
        <TextInput label={ignoreLabel} placeholder={t(ignoreLabel)} value={ignored} onChange={setIgnored} />
        <Button
          variant="primary"
          disabled={!params || loading}
          onClick={() => params && void run({ ...params, keys: namesIn(keys), ignored: namesIn(ignored) })}
        >
          {t({ en: 'Compare', ja: '比較' })}
        </Button>
      </Toolbar>
      {loading && <ProgressBar progress={progress} onCancel={cancel} />}
      {error !== undefined && <ErrorState error={error} />}
      {data && !loading && <Differences comparison={data} />}
      {!data && !loading && error === undefined && (
        <EmptyState
          icon={GitCompareArrows}
          title={{
            en: 'Choose the two datasets and their copybook',
            ja: '二つのデータと、そのコピー句を選んでください',
          }}
          hint={{ en: 'Separate field names with commas.', ja: '項目名はカンマで区切ります。' }}
        />
      )}
    </Pane>
  );
}

const RISKS = {
  'sort-key': { en: 'Sort key', ja: 'ソートキー' },
  'record-key': { en: 'Record key', ja: 'レコードキー' },
  'table-key': { en: 'SEARCH ALL key', ja: 'SEARCH ALL のキー' },
  comparison: { en: 'Comparison', ja: '大小比較' },
  range: { en: 'Range of values', ja: '値の範囲' },
};

const RISK_COLUMNS: readonly Column<OrderRisk>[] = [
  { title: { en: 'Kind', ja: '種類' }, width: 160, cell: ({ kind }) => t(RISKS[kind]), sortBy: ({ kind }) => kind },
  {
    title: { en: 'Where', ja: '場所' },
    width: 220,
    cell: (risk) => <SourceLink location={risk} />,
    sortBy: ({ file }) => file,
  },
  { title: { en: 'What', ja: '内容' }, cell: ({ text }) => <span className="mono">{text}</span> },
];

export function CollationView(): ReactNode {
  const query = useQuery('data.collation', {}, { live: false });
  return (
    <Pane>
      <Banner>
        {t({
          en: 'EBCDIC sorts letters before digits, and ASCII after. These give another order if the data mixes digits, letters, kana or kanji.',
          ja: 'EBCDIC では英字が数字より前、ASCII では後に並びます。数字・英字・カナ・漢字が混在するデータでは、次の箇所の順序が変わります。',
        })}
      </Banner>
      <Loaded query={query}>
        {({ risks }) =>
          risks.length === 0 ? (
            <EmptyState
              title={{ en: 'Nothing depends on the order of characters', ja: '文字の順序に依存する箇所はありません' }}
            />
          ) : (
            <Table
              label={{ en: 'Keys and comparisons', ja: 'キーと比較' }}
              columns={RISK_COLUMNS}
              rows={risks}
              onOpen={(risk) => openLocation(risk)}
            />
          )
        }
      </Loaded>
    </Pane>
  );
}

// Shows a dataset through a copybook, a page at a time.
import { ArrowRightLeft, ChevronLeft, ChevronRight, Table2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { DataName, DataPage, Mark, Reading, ViewRule } from '../../core/workbench/api/data.ts';
import {
  Button,
  Checkbox,
  EmptyState,
  formatNumber,
  IconButton,
  Loaded,
  Pane,
  Select,
  Spacer,
  t,
  TextInput,
  Toolbar,
  useDebounced,
  useQuery,
} from '../kit/index.ts';
import { CharsetChooser, CopybookChooser, plain, SourceChooser, useCopybook } from './choosers.tsx';
import { ConvertDialog } from './convert-dialog.tsx';
import './data.css';

const PAGE_RECORDS = 50;

/** More columns than this make a page slow to draw. */
const MOST_COLUMNS = 300;

function Grid({ page, hex }: { page: DataPage; hex: boolean }): ReactNode {
  const used = new Set(
    page.records.flatMap(({ cells }) => cells.filter(({ value }) => value !== '').map(({ column }) => column)),
  );
  const columns = page.columns.filter(({ filler, name }) => hex || !filler || used.has(name));
  const shown = columns.slice(0, MOST_COLUMNS);
  if (page.records.length === 0)
    return <EmptyState title={{ en: 'There are no records here', ja: 'レコードがありません' }} />;
  return (
    <div className="data-grid" tabIndex={0} role="region" aria-label={t({ en: 'Records', ja: 'レコード' })}>
      <table>
        <thead>
          <tr>
            <th>#</th>
            {shown.map(({ name, picture, offset, size }) => (
              <th key={name}>
                {name}
                <div className="muted">{`${picture} ${offset + 1}–${offset + size}`}</div>
              </th>
            ))}
            {columns.length > shown.length && (
              <th>
                {t({
                  en: 'More fields: convert to CSV to see them',
                  ja: '以降の項目は CSV に変換して確認してください',
                })}
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {page.records.map(({ number, cells }) => {
            const byColumn = new Map(cells.map((cell) => [cell.column, cell]));
            return (
              <tr key={number}>
                <th scope="row">{number}</th>
                {shown.map(({ name, numeric }) => {
                  const cell = byColumn.get(name);
                  return (
                    <td
                      key={name}
                      className={cell?.fault ? 'data-fault' : numeric ? 'data-number' : undefined}
                      title={cell?.fault && t(cell.fault)}
                    >
                      {cell?.value}
                      {hex && <div className="muted">{cell?.hex}</div>}
                    </td>
                  );
                })}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

/** `FIELD=VALUE`, or nothing for always. */
function ruleOf(name: string, condition: string): ViewRule {
  const [, field, value] = /^([^=]+)=(.*)$/.exec(condition.trim()) ?? [];
  return { name, when: field ? { field, value } : undefined };
}

export function DataView({ initial }: { initial?: DataName }): ReactNode {
  const [source, setSource] = useState(initial);
  const [typed, setTyped] = useState('');
  const [charset, setCharset] = useState<Reading['charset']>();
  const [views, setViews] = useState<Readonly<Record<string, { name: string; condition: string }>>>({});
  const [hex, setHex] = useState(false);
  const [position, setPosition] = useState<{ first: string; near?: Mark; of?: string }>({ first: '1' });
  const [converting, setConverting] = useState(false);
  const copybook = useCopybook(typed);
  const layouts = useQuery('data.layouts', source && { source, layout: copybook ? { copybook } : undefined }, {
    keepPrevious: true,
  }).data;
  const overlays = copybook ? (layouts?.overlays ?? []) : [];
  const settled = useDebounced(views, 400);
  const rules = overlays.flatMap(([first]) =>
    settled[first] ? [ruleOf(settled[first].name, settled[first].condition)] : [],
  );
  const layout = copybook ? { copybook, rules } : undefined;
  const first = Math.max(1, Math.trunc(Number(position.first)) || 1);
  // A mark is a place in one file, as one copybook divides it.
  const subject = JSON.stringify([source, copybook, charset]);
  const near = position.of === subject ? position.near : undefined;
  const isText = source !== undefined && /\.(csv|jsonl)$/i.test(source.name);
  const page = useQuery(
    'data.page',
    source && layout && !isText ? { source, layout, charset, first, near, count: PAGE_RECORDS } : undefined,
    { keepPrevious: true },
  );
  const last = page.data?.records.at(-1);
  const next = (): void =>
    setPosition({
      first: String(first + PAGE_RECORDS),
      near: last && { number: last.number, position: last.position },
      of: subject,
    });

  return (
    <Pane>
      <Toolbar>
        <SourceChooser label={{ en: 'Choose data', ja: 'データを選択' }} value={source} onChange={setSource} />
        <CopybookChooser value={typed} onChange={setTyped} fitting={layouts?.fitting ?? []} />
        <CharsetChooser
          label={{ en: 'Character set', ja: '文字コード' }}
          value={charset}
          onChange={setCharset}
          detected={charset ? undefined : page.data?.charset}
        />
        <Checkbox label={{ en: 'Hex', ja: '16 進' }} value={hex} onChange={setHex} />
        <Spacer />
        <Button icon={ArrowRightLeft} disabled={!source || !layout} onClick={() => setConverting(true)}>
          {t({ en: 'Convert…', ja: '変換…' })}
        </Button>
      </Toolbar>
      {overlays.length > 0 && (
        <Toolbar>
          <span className="muted">REDEFINES</span>
          {overlays.map((names) => {
            const view = views[names[0]] ?? { name: '', condition: '' };
            const change = (changes: Partial<typeof view>): void =>
              setViews({ ...views, [names[0]]: { ...view, name: view.name || names[0], ...changes } });
            const options = [
              { value: '', label: { en: `${names[0]} (not chosen)`, ja: `${names[0]}（未選択）` } },
              ...names.map((name) => ({ value: name, label: plain(name) })),
            ];
            return (
              <span key={names[0]} className="row">
                <Select
                  label={{ en: `Read ${names[0]} as`, ja: `${names[0]} の読み方` }}
                  value={view.name}
                  options={view.name ? options.slice(1) : options}
                  onChange={(name) => change({ name })}
                />
                {view.name !== '' && (
                  <TextInput
                    label={{ en: 'Only when', ja: '適用条件' }}
                    placeholder={t({ en: 'always, or FIELD=VALUE', ja: '常に、または 項目=値' })}
                    value={view.condition}
                    onChange={(condition) => change({ condition })}
                  />
                )}
              </span>
            );
          })}
        </Toolbar>
      )}
      {source && layout && !isText ? (
        <>
          <Loaded query={page}>{(data) => <Grid page={data} hex={hex} />}</Loaded>
          <Toolbar>
            <IconButton
              icon={ChevronLeft}
              label={{ en: 'Previous page', ja: '前のページ' }}
              disabled={first === 1}
              onClick={() => setPosition({ first: String(Math.max(1, first - PAGE_RECORDS)) })}
            />
            <TextInput
              label={{ en: 'First record', ja: '先頭のレコード' }}
              className="data-position"
              type="number"
              min={1}
              value={position.first}
              onChange={(text) => setPosition({ first: text })}
            />
            <IconButton
              icon={ChevronRight}
              label={{ en: 'Next page', ja: '次のページ' }}
              disabled={!page.data?.more}
              onClick={next}
            />
            {page.data?.count !== undefined && (
              <span className="muted">
                {t({
                  en: `${formatNumber(page.data.count)} records of ${page.data.recordLength} bytes`,
                  ja: `${page.data.recordLength} バイト × ${formatNumber(page.data.count)} 件`,
                })}
              </span>
            )}
          </Toolbar>
        </>
      ) : (
        <EmptyState
          icon={Table2}
          title={
            isText && layout
              ? {
                  en: 'Choose Convert to make records from this file',
                  ja: '「変換」で、このファイルからレコードを作れます',
                }
              : {
                  en: 'Choose the data, and the copybook that describes it',
                  ja: 'データと、そのレイアウトのコピー句を選んでください',
                }
          }
        >
          {!layout &&
            layouts?.fitting.slice(0, 6).map((path) => (
              <Button key={path} onClick={() => setTyped(path)}>
                {path}
              </Button>
            ))}
        </EmptyState>
      )}
      {converting && source && layout && (
        <ConvertDialog source={source} layout={layout} reading={{ charset }} onClose={() => setConverting(false)} />
      )}
    </Pane>
  );
}

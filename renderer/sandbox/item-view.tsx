// The records of a dataset, the rows of a table or the items of a queue, a page at a time.
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { CatalogItem, CatalogPage } from '../../core/workbench/api/sandbox.ts';
import { openData } from '../data/tabs.ts';
import {
  Button,
  Checkbox,
  type Column,
  formatNumber,
  IconButton,
  Loaded,
  Pane,
  Spacer,
  t,
  Table,
  Toolbar,
  useQuery,
} from '../kit/index.ts';
import { useCatalogChanges } from './jobs.ts';

type Row = { readonly number: number; readonly cells: CatalogPage['rows'][number] };

const PAGE_ROWS = 500;
const PIXELS_PER_BYTE = 8;

export function ItemView({ kind, name }: CatalogItem): ReactNode {
  const [from, setFrom] = useState(0);
  const [hex, setHex] = useState(false);
  const query = useQuery('sandbox.read', { kind, name, from, count: PAGE_ROWS }, { live: false, keepPrevious: true });
  useCatalogChanges(query.reload);
  const total = query.data?.total ?? 0;
  const range = `${formatNumber(Math.min(from + 1, total))}–${formatNumber(Math.min(from + PAGE_ROWS, total))} / ${formatNumber(total)}`;
  const columnsOf = ({ columns, rows }: CatalogPage): Column<Row>[] => {
    const cell =
      (position: number): Column<Row>['cell'] =>
      (row) => <span className="sandbox-record">{row.cells[position] ?? <i className="muted">NULL</i>}</span>;
    if (kind === 'table') return columns.map((title, position) => ({ title, cell: cell(position) }));
    const bytes = Math.max(40, ...rows.map((row) => (row[1]?.length ?? 0) / 2));
    return [
      {
        title: { en: 'Record', ja: 'レコード' },
        width: (bytes + 4) * PIXELS_PER_BYTE * (hex ? 2 : 1),
        cell: cell(hex ? 1 : 0),
      },
    ];
  };
  return (
    <Pane>
      <Toolbar>
        <strong>{name}</strong>
        {kind !== 'table' && <Checkbox label={{ en: 'Hexadecimal', ja: '16 進' }} value={hex} onChange={setHex} />}
        {kind === 'dataset' && (
          <Button onClick={() => openData({ kind, name })}>
            {t({ en: 'View through a copybook', ja: 'コピー句で表示' })}
          </Button>
        )}
        <Spacer />
        <span className="muted">{range}</span>
        <IconButton
          icon={ChevronLeft}
          label={{ en: 'Previous page', ja: '前のページ' }}
          disabled={from === 0}
          onClick={() => setFrom(from - PAGE_ROWS)}
        />
        <IconButton
          icon={ChevronRight}
          label={{ en: 'Next page', ja: '次のページ' }}
          disabled={from + PAGE_ROWS >= total}
          onClick={() => setFrom(from + PAGE_ROWS)}
        />
      </Toolbar>
      <Loaded query={query}>
        {(page) => (
          <Table
            label={name}
            columns={[
              { title: t({ en: 'No.', ja: '番号' }), width: 70, align: 'right', cell: (row) => row.number },
              ...columnsOf(page),
            ]}
            rows={page.rows.map((cells, index) => ({ number: from + index + 1, cells }))}
          />
        )}
      </Loaded>
    </Pane>
  );
}

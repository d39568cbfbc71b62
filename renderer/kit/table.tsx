// A virtual table with a fixed header and sortable columns.
import { ArrowDown, ArrowUp } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { t, type Label } from '../state/preferences.ts';
import { useRows } from './rows.ts';

export interface Column<Row> {
  readonly title: Label;
  /** In pixels. Columns without one share what is left. */
  readonly width?: number;
  readonly align?: 'right' | 'center';
  readonly cell: (row: Row) => ReactNode;
  /** Makes the column sortable. */
  readonly sortBy?: (row: Row) => string | number;
}

interface TableProps<Row> {
  readonly label: Label;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  /** Needed where cells hold inputs and rows can move. */
  readonly rowKey?: (row: Row) => string;
  readonly selected?: Row | undefined;
  readonly onOpen?: (row: Row) => void;
  readonly rowHeight?: number;
}

const HEADER_HEIGHT = 30;
const NARROWEST_SHARED_COLUMN = 120;
const collator = new Intl.Collator(undefined, { numeric: true });

function compare(left: string | number, right: string | number): number {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  return collator.compare(String(left), String(right));
}

export function Table<Row>({
  label,
  columns,
  rows,
  rowKey,
  selected,
  onOpen,
  rowHeight = 28,
}: TableProps<Row>): ReactNode {
  const [order, setOrder] = useState({ column: -1, sign: 1 });
  const sortBy = (columns[order.column] as Column<Row> | undefined)?.sortBy;
  const sorted = useMemo(
    () => (sortBy ? rows.toSorted((left, right) => order.sign * compare(sortBy(left), sortBy(right))) : rows),
    [rows, sortBy, order.sign],
  );
  const list = useRows({
    count: sorted.length,
    rowHeight,
    headerHeight: HEADER_HEIGHT,
    selected: selected === undefined ? -1 : sorted.indexOf(selected),
    onOpen: (index) => onOpen?.(sorted[index]),
  });
  const gridTemplateColumns = columns.map(({ width }) => (width ? `${width}px` : 'minmax(0, 1fr)')).join(' ');
  const minWidth = columns.reduce((sum, { width }) => sum + (width ?? NARROWEST_SHARED_COLUMN), 0);
  const SortIcon = order.sign > 0 ? ArrowUp : ArrowDown;

  return (
    <div className="rows" role="grid" aria-label={t(label)} aria-rowcount={rows.length + 1} {...list.container}>
      <div
        className="table-header"
        role="row"
        aria-rowindex={1}
        style={{ gridTemplateColumns, minWidth, height: HEADER_HEIGHT }}
      >
        {columns.map((column, index) => (
          <div
            key={index}
            role="columnheader"
            style={{ textAlign: column.align }}
            title={t(column.title)}
            aria-sort={order.column === index ? (order.sign > 0 ? 'ascending' : 'descending') : undefined}
          >
            {column.sortBy ? (
              <button
                type="button"
                onClick={() => setOrder({ column: index, sign: order.column === index ? -order.sign : 1 })}
              >
                {t(column.title)}
                {order.column === index && <SortIcon size={12} />}
              </button>
            ) : (
              t(column.title)
            )}
          </div>
        ))}
      </div>
      <div className="rows-body" style={{ height: list.height, minWidth }}>
        {list.visible.map(({ index, props }) => (
          <div
            key={rowKey?.(sorted[index]) ?? index}
            {...props}
            className={onOpen ? 'table-row opens' : 'table-row'}
            role="row"
            aria-rowindex={index + 2}
            style={{ ...props.style, gridTemplateColumns }}
          >
            {columns.map((column, position) => {
              const content = column.cell(sorted[index]);
              const title = typeof content === 'string' ? content : undefined;
              return (
                <div key={position} role="gridcell" title={title} style={{ textAlign: column.align }}>
                  {content}
                </div>
              );
            })}
          </div>
        ))}
      </div>
    </div>
  );
}

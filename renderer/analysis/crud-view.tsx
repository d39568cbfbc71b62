// The CRUD matrix: what each program does to each dataset, table, queue and segment.
import { Grid3x3 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { CrudCell } from '../../core/workbench/api/analysis.ts';
import {
  Banner,
  EmptyState,
  Loaded,
  Pane,
  SearchInput,
  showMenu,
  SourceLink,
  t,
  Toolbar,
  useDebounced,
  useQuery,
} from '../kit/index.ts';
import './analysis.css';
import { KindName } from './kind-name.tsx';
import { splitId } from './kinds.ts';
import { nodeMenu } from './node-menu.ts';

export function CrudView(): ReactNode {
  const [filter, setFilter] = useState('');
  const query = useQuery('analysis.crud', { filter: useDebounced(filter) }, { keepPrevious: true });
  const legend = {
    en: 'C creates, R reads, U updates, D deletes. ? is only possible.',
    ja: 'C 作成、R 参照、U 更新、D 削除。? は可能性があるもの。',
  };
  return (
    <Pane>
      <Toolbar>
        <SearchInput
          label={{ en: 'Program or data', ja: 'プログラムまたはデータ' }}
          value={filter}
          onChange={setFilter}
        />
        <span className="muted">{t(legend)}</span>
      </Toolbar>
      <Loaded query={query}>
        {({ cells, truncated }) => (
          <>
            {truncated && (
              <Banner tone="warning">
                {t({
                  en: 'Only the first programs are shown. Narrow the search.',
                  ja: '先頭のプログラムだけを表示しています。検索で絞り込んでください。',
                })}
              </Banner>
            )}
            {cells.length > 0 ? (
              <Matrix cells={cells} />
            ) : (
              <EmptyState
                icon={Grid3x3}
                title={{ en: 'No program uses such data', ja: '該当するデータを使うプログラムはありません' }}
              />
            )}
          </>
        )}
      </Loaded>
    </Pane>
  );
}

/** Dataset names are long and program names are short, so the data runs down the side. */
function Matrix({ cells }: { cells: readonly CrudCell[] }): ReactNode {
  const programs = [...new Set(cells.map(({ program }) => program))].sort();
  const stores = [...new Set(cells.map(({ store }) => store))].sort();
  const byPair = new Map(cells.map((cell) => [`${cell.program} ${cell.store}`, cell]));
  return (
    <div className="crud" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <td />
            {programs.map((id) => (
              <th key={id} scope="col">
                <button type="button" onClick={(event) => showMenu(event, nodeMenu(id))}>
                  {splitId(id).name}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {stores.map((store) => (
            <tr key={store}>
              <th scope="row">
                <button type="button" onClick={(event) => showMenu(event, nodeMenu(store))}>
                  <KindName kind={splitId(store).kind}>{splitId(store).name}</KindName>
                </button>
              </th>
              {programs.map((program) => {
                const cell = byPair.get(`${program} ${store}`);
                return (
                  <td key={program} className={cell && (cell.crud === 'R' ? 'reads' : 'writes')}>
                    {cell && <SourceLink location={cell}>{cell.crud + (cell.certain ? '' : '?')}</SourceLink>}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

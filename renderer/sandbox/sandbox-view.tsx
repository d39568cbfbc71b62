// The side bar's tree of jobs, spool, datasets, tables and queues.
import { Database, FileDigit, Inbox, Layers, ListChecks, ScrollText, SquareTerminal, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { CatalogListing } from '../../core/workbench/api/sandbox.ts';
import {
  ask,
  attempt,
  Badge,
  Button,
  ErrorState,
  IconButton,
  type Label,
  Pane,
  request,
  SearchInput,
  Spacer,
  t,
  Toolbar,
  Tree,
  type TreeNode,
  useFolder,
  useQuery,
} from '../kit/index.ts';
import { catalogChanged, useCatalogChanges } from './jobs.ts';
import { itemTab, jobTab, spoolTab, terminalTab } from './tabs.ts';
import { disconnect } from './terminal.ts';

type Named = TreeNode & { readonly label: string };

const KINDS: Readonly<Record<CatalogListing['datasets'][number]['kind'], string>> = {
  sequential: 'PS',
  indexed: 'KSDS',
  'entry-sequenced': 'ESDS',
  relative: 'RRDS',
  'alternate-index': 'AIX',
  path: 'PATH',
  gdg: 'GDG',
};

function catalogGroups({ runs, datasets, tables, queues }: CatalogListing): [Label, Named[]][] {
  return [
    [
      { en: 'Spool', ja: 'スプール' },
      runs.map(({ id, job, succeeded, summary }) => ({
        id,
        label: job,
        description: id,
        icon: ScrollText,
        trailing: <Badge tone={succeeded ? 'success' : 'danger'}>{summary}</Badge>,
        onOpen: () => spoolTab.open({ id }),
      })),
    ],
    [
      { en: 'Datasets', ja: 'データセット' },
      datasets.map(({ name, kind, recordLength, original }) => ({
        id: `dataset ${name}`,
        label: name,
        icon: kind === 'gdg' ? Layers : FileDigit,
        description: original ? t({ en: 'original', ja: '元ファイル' }) : `${KINDS[kind]} ${recordLength ?? ''}`,
        tooltip: original ?? name,
        onOpen: kind === 'gdg' ? undefined : () => itemTab.open({ kind: 'dataset', name }),
      })),
    ],
    [
      { en: 'Tables', ja: '表' },
      tables.map((name) => ({
        id: `table ${name}`,
        label: name,
        icon: Database,
        onOpen: () => itemTab.open({ kind: 'table', name }),
      })),
    ],
    [
      { en: 'Queues', ja: 'キュー' },
      queues.map(({ kind, name, count }) => ({
        id: `${kind} ${name}`,
        label: name,
        icon: Inbox,
        description: kind.toUpperCase(),
        trailing: <Badge>{count}</Badge>,
        onOpen: () => itemTab.open({ kind, name }),
      })),
    ],
  ];
}

export function SandboxView(): ReactNode {
  const members = useFolder((folder) => folder.members);
  const [filter, setFilter] = useState('');
  const { data, error, reload } = useQuery('sandbox.catalog', {}, { keepPrevious: true });
  useCatalogChanges(reload);
  const jobs = members
    .filter(({ kind }) => kind === 'job')
    .map(({ path, name }) => ({
      id: `job ${path}`,
      label: name,
      tooltip: path,
      icon: ListChecks,
      onOpen: () => jobTab.open({ path }),
    }));
  const groups: [Label, Named[]][] = [[{ en: 'Jobs', ja: 'ジョブ' }, jobs], ...(data ? catalogGroups(data) : [])];
  const nodes = groups.flatMap(([title, all], position): TreeNode[] => {
    const children = all.filter(({ label }) => label.includes(filter.trim().toUpperCase()));
    return children.length > 0
      ? [{ id: `group ${position}`, label: t(title), description: children.length, children }]
      : [];
  });
  return (
    <Pane>
      <Toolbar>
        <Button icon={SquareTerminal} onClick={() => terminalTab.open({})}>
          {t({ en: 'CICS terminal', ja: 'CICS 端末' })}
        </Button>
        <Spacer />
        {data && (
          <Badge title={t({ en: "The catalog's character set", ja: 'カタログの文字セット' })}>{data.charset}</Badge>
        )}
      </Toolbar>
      <Toolbar>
        <SearchInput label={{ en: 'Filter by name', ja: '名前で絞り込む' }} value={filter} onChange={setFilter} />
      </Toolbar>
      {error !== undefined && <ErrorState error={error} onRetry={reload} />}
      <Tree label={{ en: 'Sandbox', ja: 'サンドボックス' }} nodes={nodes} openDepth={1} />
    </Pane>
  );
}

async function emptyCatalog(): Promise<void> {
  const answer = await ask({
    title: { en: 'Empty the catalog?', ja: 'カタログを初期化しますか？' },
    message: {
      en: "The sandbox's datasets, tables, queues and spool will be deleted. The files in your folder are not touched.",
      ja: 'サンドボックスのデータセット、表、キュー、スプールを削除します。フォルダー内のファイルは変更しません。',
    },
    choices: [{ value: 'empty', label: { en: 'Empty it', ja: '初期化する' }, variant: 'danger' }],
  });
  if (!answer) return;
  disconnect();
  await request('sandbox.reset', {});
  catalogChanged();
}

export function SandboxActions(): ReactNode {
  return (
    <IconButton
      icon={Trash2}
      label={{ en: 'Empty the catalog', ja: 'カタログを初期化' }}
      onClick={() => attempt(emptyCatalog)}
    />
  );
}

// A job's run: its steps, their messages and their spool.
import { Bug, FlaskConical, ListChecks, Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { JobRun, StepRun } from '../../core/workbench/api/sandbox.ts';
import {
  Badge,
  Banner,
  Button,
  Checkbox,
  EmptyState,
  ErrorState,
  type Label,
  Loaded,
  Pane,
  ProgressBar,
  SourceLink,
  Spacer,
  Split,
  t,
  type Tone,
  Toolbar,
  Tree,
  type TreeNode,
  useQuery,
} from '../kit/index.ts';
import { runJobAt, useJobs } from './jobs.ts';

const WARNING = 4;

const STATUSES: Readonly<Record<StepRun['status'], readonly [Label, Tone]>> = {
  completed: ['RC', 'success'],
  abend: ['ABEND', 'danger'],
  failed: [{ en: 'Failed', ja: 'エラー' }, 'danger'],
  unsupported: [{ en: 'Not supported', ja: '未対応' }, 'danger'],
  bypassed: [{ en: 'Bypassed', ja: '条件により迂回' }, 'neutral'],
  flushed: [{ en: 'Not run', ja: '未実行' }, 'neutral'],
  skipped: [{ en: 'Skipped', ja: 'スキップ' }, 'neutral'],
};

function StatusBadge({ step: { status, rc, abendCode } }: { step: StepRun }): ReactNode {
  const [label, tone] = STATUSES[status];
  if (rc) return <Badge tone={rc > WARNING ? 'danger' : 'warning'}>RC {rc}</Badge>;
  return <Badge tone={tone}>{`${t(label)} ${rc ?? abendCode ?? ''}`.trim()}</Badge>;
}

function RunView({ runs }: { runs: readonly JobRun[] }): ReactNode {
  const steps = runs.flatMap((run) => run.steps);
  const troubled = steps.findIndex((step) => !step.skipped && (step.rc ?? Infinity) > WARNING);
  const last = steps.findLastIndex((step) => step.spool.length > 0);
  const [chosen, choose] = useState({ step: troubled < 0 ? Math.max(last, 0) : troubled, listing: 0 });
  const step = steps.at(chosen.step);
  const listing = step?.spool.at(chosen.listing);
  const nodes = steps.map((each, index): TreeNode => ({
    id: `${index}`,
    label: each.name,
    description: each.program,
    trailing: <StatusBadge step={each} />,
    onOpen: () => choose({ step: index, listing: 0 }),
    children: each.spool.map(({ dd, lines }, position) => ({
      id: `${index} ${position}`,
      label: dd,
      description: t({ en: `${lines.length} lines`, ja: `${lines.length} 行` }),
      onOpen: () => choose({ step: index, listing: position }),
    })),
  }));
  return (
    <Split share={32}>
      <Pane>
        <Tree
          label={{ en: 'Steps', ja: 'ステップ' }}
          nodes={nodes}
          openDepth={1}
          selected={listing ? `${chosen.step} ${chosen.listing}` : `${chosen.step}`}
        />
      </Pane>
      <Pane>
        {step && (
          <Toolbar>
            <SourceLink location={step.location}>{step.name}</SourceLink>
            <span className="muted">{listing?.dd}</span>
          </Toolbar>
        )}
        {step?.messages.map(({ message, location }) => (
          <Banner
            key={message.en}
            tone={step.rc === null && !step.skipped ? 'danger' : 'warning'}
            actions={location && <SourceLink location={location} />}
          >
            {t(message)}
          </Banner>
        ))}
        {listing ? (
          <Listing lines={listing.lines} />
        ) : (
          <EmptyState title={{ en: 'This step printed nothing', ja: 'このステップの出力はありません' }} />
        )}
      </Pane>
    </Split>
  );
}

function Listing({ lines }: { lines: readonly string[] }): ReactNode {
  const pages = lines.join('\n').split(/\n?\f\n?/);
  return (
    <div className="sandbox-listing" role="region" aria-label={t({ en: 'Spool', ja: 'スプール' })} tabIndex={0}>
      {pages.map((page, index) => (
        <pre key={index}>{page}</pre>
      ))}
    </div>
  );
}

export function SpoolView({ id }: { id: string }): ReactNode {
  const query = useQuery('sandbox.spool', { id }, { live: false });
  return (
    <Pane>
      <Loaded query={query}>{(run) => <RunView runs={[run]} />}</Loaded>
    </Pane>
  );
}

export function JobView({ path }: { path: string }): ReactNode {
  const { outcome, error, progress, cancel } = useJobs((jobs) => jobs[path]) ?? {};
  const [skipUnsupported, setSkipUnsupported] = useState(false);
  const blocked = outcome?.runs.flatMap((run) => run.steps).find((step) => step.status === 'unsupported');
  const skipAndRun = (): void => {
    setSkipUnsupported(true);
    void runJobAt(path, { skipUnsupported: true });
  };
  return (
    <Pane>
      <Toolbar>
        <Button
          variant="primary"
          icon={Play}
          disabled={Boolean(cancel)}
          onClick={() => void runJobAt(path, { skipUnsupported })}
        >
          {t({ en: 'Run', ja: '実行' })}
        </Button>
        <Button icon={Bug} disabled={Boolean(cancel)} onClick={() => void runJobAt(path, { skipUnsupported }, true)}>
          {t({ en: 'Debug', ja: 'デバッグ' })}
        </Button>
        <Button
          icon={FlaskConical}
          disabled={Boolean(cancel)}
          onClick={() => void runJobAt(path, { skipUnsupported, saveTests: true })}
        >
          {t({ en: 'Run and save as tests', ja: '実行してテストに保存' })}
        </Button>
        <Checkbox
          label={{ en: 'Skip unsupported steps', ja: '未対応のステップをスキップ' }}
          value={skipUnsupported}
          onChange={setSkipUnsupported}
        />
        <Spacer />
        {outcome && (
          <Badge tone={outcome.succeeded ? 'success' : 'danger'}>
            {outcome.runs.map((run) => run.id).join(' ')}{' '}
            {t(outcome.succeeded ? { en: 'ended', ja: '正常終了' } : { en: 'failed', ja: '異常終了' })}
          </Badge>
        )}
        <SourceLink location={{ file: path, line: 1 }}>JCL</SourceLink>
      </Toolbar>
      {blocked && (
        <Banner
          tone="warning"
          actions={<Button onClick={skipAndRun}>{t({ en: 'Skip it and run again', ja: 'スキップして再実行' })}</Button>}
        >
          {t({
            en: `${blocked.name} needs something that the sandbox lacks.`,
            ja: `${blocked.name} はサンドボックスでは実行できません。`,
          })}
        </Banner>
      )}
      {cancel && <ProgressBar progress={progress} onCancel={cancel} />}
      {error !== undefined && <ErrorState error={error} />}
      {outcome && <RunView runs={outcome.runs} />}
      {!cancel && !outcome && error === undefined && (
        <EmptyState
          icon={ListChecks}
          title={{ en: 'Run the job to see its steps', ja: 'ジョブを実行するとステップごとの結果を表示します' }}
          hint={{
            en: 'It works on a scratch catalog. Your own files are only read.',
            ja: '作業用のカタログで実行します。元のファイルは変更しません。',
          }}
        />
      )}
    </Pane>
  );
}

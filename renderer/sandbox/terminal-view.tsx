// The CICS terminal, with the code behind its fields and the tasks that it has run.
import { FlaskConical, Play, Power, SquareTerminal } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ScreenField, TaskResult } from '../../core/workbench/api/sandbox.ts';
import {
  Badge,
  Banner,
  baseName,
  Button,
  Checkbox,
  EmptyState,
  IconButton,
  Loaded,
  notify,
  Pane,
  SourceLink,
  Spacer,
  Spinner,
  Split,
  t,
  TextInput,
  Toolbar,
  useQuery,
} from '../kit/index.ts';
import { runJobAt, useCatalogChanges } from './jobs.ts';
import { Screen } from './screen.tsx';
import { disconnect, sendToTerminal, useTerminal } from './terminal.ts';

type FieldSource = NonNullable<ScreenField['source']>;

const MOST_SUGGESTIONS = 30;

function LoadBanner({ jobs }: { jobs: readonly string[] }): ReactNode {
  const [running, setRunning] = useState(false);
  const names = jobs.map(baseName).join(', ');
  const load = async (): Promise<void> => {
    setRunning(true);
    for (const path of jobs) {
      if ((await runJobAt(path, { skipUnsupported: true }))?.succeeded) continue;
      notify(
        {
          en: `${baseName(path)} failed. See its spool.`,
          ja: `${baseName(path)} が異常終了しました。スプールを確認してください。`,
        },
        'danger',
      );
    }
    setRunning(false);
  };
  const button = (
    <Button disabled={running} onClick={() => void load()}>
      {t({ en: 'Load the files', ja: 'ファイルを準備する' })}
    </Button>
  );
  return (
    <Banner tone="warning" actions={button}>
      {t({
        en: `Some CICS files are not in the catalog yet. These jobs define them: ${names}`,
        ja: `CICS ファイルの一部がまだカタログにありません。次のジョブで作成できます: ${names}`,
      })}
    </Banner>
  );
}

function FieldUses({ source: { program, map, name, location } }: { source: FieldSource }): ReactNode {
  const query = useQuery('sandbox.fieldUses', name === undefined ? undefined : { program, map, field: name });
  return (
    <>
      <div className="row">
        <strong className="mono">{name ?? t({ en: 'Fixed text', ja: '固定文字' })}</strong>
        <SourceLink location={location} />
      </div>
      {name !== undefined && (
        <Loaded query={query}>
          {({ uses }) => (
            <ul className="terminal-list">
              {uses.map((use, index) => (
                <li key={index}>
                  <SourceLink location={use.location} />
                  <code>{use.text}</code>
                </li>
              ))}
              {uses.length === 0 && (
                <li className="muted">
                  {t({ en: `${program} does not name it.`, ja: `${program} では参照していません。` })}
                </li>
              )}
            </ul>
          )}
        </Loaded>
      )}
    </>
  );
}

function TaskEntry({ task: { transaction, programs, abendCode, messages } }: { task: TaskResult }): ReactNode {
  return (
    <li>
      <div className="row">
        <strong className="mono">{transaction}</strong>
        <span className="muted">{programs.join(' → ')}</span>
        {abendCode && <Badge tone="danger">{abendCode}</Badge>}
      </div>
      {messages.map(({ message, location }, index) => (
        <div key={index}>
          {t(message)} {location && <SourceLink location={location} />}
        </div>
      ))}
    </li>
  );
}

export function TerminalView(): ReactNode {
  const { screen, serial, busy, debugging, tasks } = useTerminal();
  const setup = useQuery('sandbox.terminalSetup', {}, { keepPrevious: true });
  useCatalogChanges(setup.reload, 'datasets');
  const [command, setCommand] = useState('');
  const [inspected, inspect] = useState<FieldSource>();
  const { transactions = [], loadJobs = [] } = setup.data ?? {};
  const start = (text: string): void => {
    setCommand(text);
    if (text.trim()) sendToTerminal({ kind: 'start', text });
  };
  const abended = screen?.tasks.findLast((task) => task.abendCode);
  const reason = abended?.messages.at(-1);
  return (
    <Pane>
      <Toolbar>
        <TextInput
          label={{ en: 'Transaction', ja: 'トランザクション' }}
          placeholder={t({ en: 'Transaction', ja: 'トランザクション' })}
          className="terminal-command"
          list="terminal-transactions"
          value={command}
          onChange={setCommand}
          onEnter={() => start(command)}
        />
        <datalist id="terminal-transactions">
          {transactions.map(({ name, description }) => (
            <option key={name} value={name} label={description} />
          ))}
        </datalist>
        <Button variant="primary" icon={Play} disabled={busy || !command.trim()} onClick={() => start(command)}>
          {t({ en: 'Start', ja: '開始' })}
        </Button>
        <Checkbox
          label={{ en: 'Debug', ja: 'デバッグ' }}
          value={debugging}
          onChange={(value) => useTerminal.setState({ debugging: value })}
        />
        <Button
          icon={FlaskConical}
          disabled={busy || !screen?.tasks.length}
          onClick={() => sendToTerminal({ kind: 'save-tests' })}
        >
          {t({ en: 'Save the last key as a test', ja: '直前の操作をテストに保存' })}
        </Button>
        <Spacer />
        {busy && <Spinner />}
        {screen?.pending && (
          <Badge title={t({ en: 'The next key starts this transaction', ja: '次のキーで起動するトランザクション' })}>
            {screen.pending}
          </Badge>
        )}
        <IconButton
          icon={Power}
          label={{ en: 'Disconnect', ja: '切断' }}
          disabled={!screen && !busy}
          onClick={disconnect}
        />
      </Toolbar>
      {loadJobs.length > 0 && <LoadBanner jobs={loadJobs} />}
      {abended && (
        <Banner tone="danger" actions={reason?.location && <SourceLink location={reason.location} />}>
          {t({
            en: `${abended.transaction} abended with ${abended.abendCode}. `,
            ja: `${abended.transaction} が異常終了しました (${abended.abendCode})。`,
          })}
          {reason && t(reason.message)}
        </Banner>
      )}
      {screen ? (
        <Split share={76}>
          <Pane>
            <Screen
              key={serial}
              screen={screen}
              locked={busy}
              onKey={(key) => sendToTerminal({ kind: 'key', key })}
              onInspect={(field) => inspect(field.source)}
            />
          </Pane>
          <div
            className="terminal-side"
            role="region"
            aria-label={t({ en: 'Fields and tasks', ja: '画面項目とタスク' })}
            tabIndex={0}
          >
            <h2>{t({ en: 'Field', ja: '画面項目' })}</h2>
            {inspected ? (
              <FieldUses source={inspected} />
            ) : (
              <p className="muted">
                {t({
                  en: 'Click a field to see the code that uses it.',
                  ja: '項目をクリックすると、使用している箇所を表示します。',
                })}
              </p>
            )}
            <h2>{t({ en: 'Tasks', ja: 'タスク' })}</h2>
            <ul className="terminal-list">
              {tasks.map((task) => (
                <TaskEntry key={task.number} task={task} />
              ))}
            </ul>
          </div>
        </Split>
      ) : (
        <EmptyState
          icon={SquareTerminal}
          title={{ en: 'Start a transaction', ja: 'トランザクションを開始してください' }}
          hint={{
            en: 'Give a transaction or a program. F1 to F12 are the PF keys, Shift adds 12, and Esc is CLEAR.',
            ja: 'トランザクション名かプログラム名を指定します。F1～F12 が PF キー (Shift で 13～24)、Esc が CLEAR です。',
          }}
        >
          <div className="terminal-suggestions">
            {transactions.slice(0, MOST_SUGGESTIONS).map(({ name, description }) => (
              <Button key={name} disabled={busy} onClick={() => start(name)}>
                <strong className="mono">{name}</strong> {description}
              </Button>
            ))}
          </div>
        </EmptyState>
      )}
    </Pane>
  );
}

// The debugger's panel: its controls, the stack and breakpoints, the fields, and what the program has displayed.
import {
  ArrowDownToDot,
  ArrowUpFromDot,
  Circle,
  CircleDot,
  Pause,
  Play,
  RedoDot,
  RotateCcw,
  Square,
} from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import type { StopReason } from '../../core/workbench/api/debugger.ts';
import {
  Badge,
  baseName,
  IconButton,
  openLocation,
  Pane,
  Split,
  t,
  Toolbar,
  Tree,
  useDisplayName,
  type Label,
  type TreeNode,
} from '../kit/index.ts';
import { Failure } from '../testing/test-tab.tsx';
import { resume, send, setBreakpoint, stopDebugging, useDebugger } from './session.ts';
import { Watches } from './watches.tsx';
import './debugger.css';

export const STEPS = [
  { mode: 'continue', icon: Play, keys: 'F5', title: { en: 'Continue', ja: '続行' } },
  { mode: 'over', icon: RedoDot, keys: 'F10', title: { en: 'Step over', ja: 'ステップオーバー' } },
  { mode: 'in', icon: ArrowDownToDot, keys: 'F11', title: { en: 'Step in', ja: 'ステップイン' } },
  { mode: 'out', icon: ArrowUpFromDot, keys: 'Shift+F11', title: { en: 'Step out', ja: 'ステップアウト' } },
] as const;

export const STOP = { en: 'Stop debugging', ja: 'デバッグを終了' };

const REASONS: Readonly<Record<StopReason, Label>> = {
  start: { en: 'At the start', ja: '開始位置' },
  step: { en: 'Stepped', ja: 'ステップ実行' },
  pause: { en: 'Paused', ja: '一時停止' },
  breakpoint: { en: 'At a breakpoint', ja: 'ブレークポイント' },
  change: { en: 'A field changed', ja: '項目が変化' },
  abend: { en: 'Abended', ja: '異常終了' },
  end: { en: 'Ended', ja: '終了' },
};

const HINT = {
  en: 'Click left of a line number to set a breakpoint, then debug a test from the Tests view.',
  ja: '行番号の左をクリックしてブレークポイントを置き、テストビューからテストをデバッグします。',
};

function Controls(): ReactNode {
  const { session, stop, running, restart } = useDebugger();
  const note = stop?.refusal ?? stop?.detail ?? session?.title ?? HINT;
  return (
    <Toolbar>
      {STEPS.map(({ mode, icon, title }) => (
        <IconButton key={mode} icon={icon} label={title} disabled={!session || running} onClick={() => resume(mode)} />
      ))}
      <IconButton
        icon={Pause}
        label={{ en: 'Pause', ja: '一時停止' }}
        disabled={!running}
        onClick={() => send({ kind: 'pause' })}
      />
      <IconButton
        icon={RotateCcw}
        label={{ en: 'Start again', ja: '最初からやり直す' }}
        disabled={!restart}
        onClick={restart}
      />
      <IconButton icon={Square} label={STOP} disabled={!session} onClick={stopDebugging} />
      <span className="row ellipsis" role="status">
        {session && (
          <Badge tone={running ? 'accent' : stop?.reason === 'abend' ? 'danger' : 'warning'}>
            {t(running || !stop ? { en: 'Running', ja: '実行中' } : REASONS[stop.reason])}
          </Badge>
        )}
        <span className={stop?.refusal ? 'debug-refusal ellipsis' : 'muted ellipsis'} title={t(note)}>
          {t(note)}
        </span>
      </span>
    </Toolbar>
  );
}

function Places(): ReactNode {
  const { stop, breakpoints } = useDebugger();
  const displayName = useDisplayName();
  const frames = (stop?.stack ?? []).map(({ program, paragraph, location }, frame): TreeNode => ({
    id: `frame ${frame}`,
    label: displayName(paragraph),
    description: `${program}:${location.line}`,
    onOpen() {
      send({ kind: 'select-frame', frame });
      openLocation({ file: location.file, line: location.line }, { focus: false });
    },
  }));
  const points = breakpoints.map((breakpoint): TreeNode => ({
    id: `${breakpoint.line} ${breakpoint.file}`,
    label: `${baseName(breakpoint.file)}:${breakpoint.line}`,
    description: breakpoint.condition,
    icon: breakpoint.condition ? CircleDot : Circle,
    tone: 'danger',
    onOpen: () => openLocation(breakpoint, { focus: false }),
    menu: () => [
      {
        label: { en: 'Edit the condition', ja: '条件を編集' },
        run: () => useDebugger.setState({ editing: breakpoint }),
      },
      { label: { en: 'Remove', ja: '削除' }, run: () => setBreakpoint(breakpoint, false) },
    ],
  }));
  const nodes = [
    { id: 'stack', label: t({ en: 'PERFORM and CALL stack', ja: 'PERFORM・CALL の履歴' }), children: frames },
    { id: 'breakpoints', label: t({ en: 'Breakpoints', ja: 'ブレークポイント' }), children: points },
  ];
  return (
    <Tree
      label={{ en: 'Stack and breakpoints', ja: '呼び出し履歴とブレークポイント' }}
      nodes={nodes}
      openDepth={1}
      selected={stop && `frame ${stop.frame}`}
    />
  );
}

function Output(): ReactNode {
  const { output, verdict } = useDebugger();
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (ref.current) ref.current.scrollTop = verdict ? 0 : ref.current.scrollHeight;
  }, [output, verdict]);
  return (
    <div
      className="debug-scroll debug-output"
      ref={ref}
      tabIndex={0}
      role="log"
      aria-label={t({ en: 'Output', ja: '出力' })}
    >
      {verdict && (
        <Badge tone={verdict.passed ? 'success' : 'danger'}>
          {t(
            verdict.passed ? { en: 'The test passed', ja: 'テスト成功' } : { en: 'The test failed', ja: 'テスト失敗' },
          )}
        </Badge>
      )}
      {verdict && <Failure result={verdict} />}
      <pre className={output ? 'mono' : 'muted'}>
        {output || t({ en: 'DISPLAY output appears here.', ja: 'DISPLAY の出力をここに表示します。' })}
      </pre>
    </div>
  );
}

export function DebugPanel(): ReactNode {
  return (
    <Pane>
      <Controls />
      <Split share={22}>
        <Places />
        <Split share={64}>
          <Watches />
          <Output />
        </Split>
      </Split>
    </Pane>
  );
}

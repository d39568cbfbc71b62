// What the debugger adds to the window.
import { Bug, Square } from 'lucide-react';
import { memberOf, showView, type Contribution, type Selection } from '../kit/index.ts';
import { BreakpointKeeper } from './breakpoints.tsx';
import { DebugPanel, STEPS, STOP } from './panel.tsx';
import {
  breakpointAt,
  DEBUG_VIEW,
  debugProgram,
  resume,
  setBreakpoint,
  setWatch,
  stopDebugging,
  useDebugger,
} from './session.ts';

function isCobol(file: string | undefined): boolean {
  return ['program', 'copybook'].includes(memberOf(file)?.kind ?? '');
}

function toggleBreakpoint(file: string, line: number): void {
  setBreakpoint({ file, line }, !breakpointAt(file, line));
}

function editCondition(file: string, line: number): void {
  useDebugger.setState({ editing: breakpointAt(file, line) ?? { file, line } });
}

function watchField({ field }: Selection, stopOnChange: boolean): void {
  if (field) setWatch({ expression: field, stopOnChange }, true);
  showView(DEBUG_VIEW);
}

const inSession = (): boolean => useDebugger.getState().session !== undefined;
const onLine = ({ location }: Selection): boolean => isCobol(location?.file);
const onField = ({ field }: Selection): boolean => field !== undefined;

export const contribution: Contribution = {
  views: [
    { id: DEBUG_VIEW, dock: 'bottom', title: { en: 'Debugger', ja: 'デバッガー' }, icon: Bug, component: DebugPanel },
  ],
  statusItems: [BreakpointKeeper],
  onGutterClick(file, line, event) {
    if (isCobol(file)) (event.type === 'contextmenu' ? editCondition : toggleBreakpoint)(file, line);
  },
  commands: [
    {
      id: 'debugger.program',
      title: { en: 'Debug this program with no input', ja: 'このプログラムを入力なしでデバッグ' },
      icon: Bug,
      when: ({ program }) => program !== undefined,
      run: ({ program }) => program && debugProgram(program),
    },
    {
      id: 'debugger.breakpoint',
      title: { en: 'Set or remove a breakpoint', ja: 'ブレークポイントを設定・解除' },
      keys: 'F9',
      when: onLine,
      run: ({ location }) => location && toggleBreakpoint(location.file, location.line),
    },
    {
      id: 'debugger.condition',
      title: { en: 'Set a conditional breakpoint', ja: '条件付きブレークポイントを設定' },
      keys: 'Shift+F9',
      when: onLine,
      run: ({ location }) => location && editCondition(location.file, location.line),
    },
    {
      id: 'debugger.clear',
      title: { en: 'Remove all breakpoints', ja: 'すべてのブレークポイントを削除' },
      run: () => useDebugger.setState({ breakpoints: [] }),
    },
    {
      id: 'debugger.watch',
      title: { en: 'Watch this field', ja: 'この項目をウォッチ' },
      menus: ['editor'],
      when: onField,
      run: (selection) => watchField(selection, false),
    },
    {
      id: 'debugger.onChange',
      title: { en: 'Stop when this field changes', ja: 'この項目が変わったら止める' },
      when: onField,
      run: (selection) => watchField(selection, true),
    },
    ...STEPS.map(({ mode, ...command }) => ({
      id: `debugger.${mode}`,
      ...command,
      when: inSession,
      run: () => resume(mode),
    })),
    { id: 'debugger.stop', title: STOP, icon: Square, keys: 'Shift+F5', when: inSession, run: stopDebugging },
  ],
};

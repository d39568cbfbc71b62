// The debugging session, and the breakpoints and watches that outlast it.
import { create } from 'zustand';
import type {
  Breakpoint,
  DebugEvent,
  DebugInput,
  DebugSetup,
  DebugStop,
  StepMode,
  Watch,
} from '../../core/workbench/api/debugger.ts';
import type { TestReport } from '../../core/workbench/api/testing.ts';
import { notifyError, openLocation, setMarks, showView, startRequest, type Label, type Mark } from '../kit/index.ts';

export const DEBUG_VIEW = 'debugger.panel';

const MOST_OUTPUT = 100_000;

/** A running request that can be debugged. */
export interface Debuggee {
  readonly send: (input: DebugInput) => void;
  readonly cancel: () => void;
}

interface DebugState {
  readonly breakpoints: readonly Breakpoint[];
  readonly watches: readonly Watch[];
  readonly session: { readonly title: Label; readonly debuggee: Debuggee } | undefined;
  /** The latest stop. It stays while the program runs on, so that the view does not flicker between steps. */
  readonly stop: DebugStop | undefined;
  readonly running: boolean;
  readonly output: string;
  readonly verdict: TestReport | undefined;
  readonly restart: (() => void) | undefined;
  /** The breakpoint whose condition is being written. */
  readonly editing: Breakpoint | undefined;
}

export const useDebugger = create<DebugState>(() => ({
  breakpoints: [],
  watches: [],
  session: undefined,
  stop: undefined,
  running: false,
  output: '',
  verdict: undefined,
  restart: undefined,
  editing: undefined,
}));

/** With nothing to stop at, a session stops at its first statement. */
export function currentSetup(): DebugSetup {
  const { breakpoints, watches } = useDebugger.getState();
  return {
    breakpoints,
    watches,
    stopAtStart: breakpoints.length === 0 && !watches.some(({ stopOnChange }) => stopOnChange),
  };
}

export function send(input: DebugInput): void {
  useDebugger.getState().session?.debuggee.send(input);
}

export function resume(mode: StepMode): void {
  if (useDebugger.getState().running) return;
  useDebugger.setState({ running: true });
  send({ kind: 'resume', mode });
}

export function stopDebugging(): void {
  useDebugger.getState().session?.debuggee.cancel();
  useDebugger.setState({ session: undefined, stop: undefined, running: false });
}

function marksOf(stop: DebugStop | undefined): Mark[] {
  const place = stop?.stack.at(stop.frame)?.location;
  if (!stop || !place || stop.reason === 'end') return [];
  const highlight = stop.frame > 0 ? 'teal' : stop.reason === 'abend' ? 'danger' : 'warning';
  const values = stop.operands.filter(({ value, children }) => value !== undefined && !children).slice(0, 3);
  const note = values.map(({ label, value }) => `${label} = ${value?.slice(0, 24)}`).join(', ');
  return [{ file: place.file, line: place.line, gutter: 'current', highlight, note: note || undefined }];
}

useDebugger.subscribe((state, before) => {
  const { breakpoints, watches, stop } = state;
  if (stop !== before.stop) setMarks('debugger', marksOf(stop));
  if (breakpoints === before.breakpoints && watches === before.watches) return;
  send({ kind: 'configure', setup: { breakpoints, watches } });
  setMarks(
    'breakpoints',
    breakpoints.map(({ file, line, condition }) => ({
      file,
      line,
      gutter: condition ? 'conditional-breakpoint' : 'breakpoint',
      tooltip: condition,
    })),
  );
});

export interface Attachment {
  readonly onEvent: (event: DebugEvent) => void;
  /** Call it when the request ends. */
  readonly detach: () => void;
}

/** Puts a running request under the debugger's view, in place of any other. */
export function attachDebugger(title: Label, debuggee: Debuggee): Attachment {
  stopDebugging();
  const session = { title, debuggee };
  const isCurrent = (): boolean => useDebugger.getState().session === session;
  useDebugger.setState({ session, running: true, output: '', verdict: undefined, restart: undefined });
  showView(DEBUG_VIEW);
  return {
    onEvent(event) {
      if (!isCurrent()) return;
      if (event.kind === 'output')
        return useDebugger.setState(({ output }) => ({ output: (output + event.text).slice(-MOST_OUTPUT) }));
      if (event.kind === 'running') return useDebugger.setState({ running: true });
      const { stop, running } = useDebugger.getState();
      const place = event.stack.at(event.frame)?.location;
      useDebugger.setState({ stop: event, running: false });
      if (place && (running || stop?.frame !== event.frame))
        openLocation({ file: place.file, line: place.line }, { focus: false });
    },
    detach() {
      if (isCurrent()) useDebugger.setState({ session: undefined, stop: undefined, running: false });
    },
  };
}

export function debugTest(test: { readonly path: string; readonly index: number; readonly name: string }): void {
  const { path, index, name } = test;
  const running = startRequest(
    'debugger.test',
    { path, index, setup: currentSetup() },
    {
      onEvent(event) {
        if (event.kind !== 'verdict') return attachment.onEvent(event);
        useDebugger.setState({ verdict: event.test });
      },
    },
  );
  const attachment = attachDebugger(name, running);
  useDebugger.setState({ restart: () => debugTest(test) });
  running.result.catch(notifyError).finally(attachment.detach);
}

export function debugProgram(program: string): void {
  const running = startRequest(
    'debugger.program',
    { program, setup: currentSetup() },
    { onEvent: (event) => attachment.onEvent(event) },
  );
  const attachment = attachDebugger(program, running);
  useDebugger.setState({ restart: () => debugProgram(program) });
  running.result.catch(notifyError).finally(attachment.detach);
}

export function breakpointAt(file: string, line: number): Breakpoint | undefined {
  return useDebugger.getState().breakpoints.find((each) => each.file === file && each.line === line);
}

/** Replaces whatever is on the line. */
export function setBreakpoint(breakpoint: Breakpoint, present: boolean): void {
  const old = breakpointAt(breakpoint.file, breakpoint.line);
  useDebugger.setState(({ breakpoints }) => ({
    breakpoints: [...breakpoints.filter((each) => each !== old), ...(present ? [breakpoint] : [])],
  }));
}

export function setWatch(watch: Watch, present: boolean): void {
  useDebugger.setState(({ watches }) => {
    const position = watches.findIndex(({ expression }) => expression === watch.expression);
    return { watches: watches.toSpliced(position < 0 ? watches.length : position, 1, ...(present ? [watch] : [])) };
  });
}

// A terminal session, what it needs before it starts, and the code behind a screen's fields.
import { locate } from '../../cobol/locate.ts';
import { recordOf } from '../../cobol/walk.ts';
import { jclLibraryOf } from '../../mainframe/jcl/cards.ts';
import { Region } from '../../sandbox/cics/region.ts';
import type { Keystroke } from '../../sandbox/cics/screen.ts';
import { Definitions } from '../../sandbox/definitions.ts';
import { DEBUG_INSTRUMENTATION } from '../../testing/debug/debugger.ts';
import type { DebugChannel, DebugEvent, DebugInput } from '../../testing/debug/protocol.ts';
import { InputError } from '../../text/diagnostic.ts';
import type { FieldUse, TerminalInput, TerminalSetup, TerminalState } from '../api/sandbox.ts';
import type { Context } from '../handler.ts';
import { type FolderContext, OpenCatalog } from './open.ts';
import { Recorder } from './recorder.ts';
import { coverageOf, Watcher } from './watcher.ts';

/** The host ends a runaway task after a few seconds too. */
const TASK_STEPS = 200_000_000;
/** The letters that BMS adds to a field's name. */
const SUFFIXES = 'LFAIOCPHVUMTD';

export function terminalSetup(context: FolderContext): TerminalSetup {
  const { codebase } = context;
  const { catalog } = new OpenCatalog(context);
  const definitions = new Definitions(codebase, jclLibraryOf(codebase));
  const runnable = definitions
    .resourcesOf('TRANSACTION')
    .filter(({ attributes }) => codebase.find('program', attributes.PROGRAM ?? ''));
  const described = new Map(
    runnable.map(({ name, attributes }) => [name, attributes.DESCRIPTION ?? attributes.PROGRAM ?? '']),
  );
  const missing = definitions
    .resourcesOf('FILE')
    .flatMap(({ attributes: { DSNAME } }) => (DSNAME && !catalog.find(DSNAME) ? [DSNAME] : []));
  return {
    transactions: [...described]
      .map(([name, description]) => ({ name, description }))
      .sort((left, right) => left.name.localeCompare(right.name)),
    loadJobs: [...new Set(definitions.jobsDefining(missing).values())],
  };
}

type TerminalContext = Context<TerminalState | DebugEvent, TerminalInput | DebugInput>;

function isForTerminal(input: TerminalInput | DebugInput): input is TerminalInput {
  return input.kind === 'start' || input.kind === 'key' || input.kind === 'save-tests';
}

/** The terminal and the debugger share one line. Whichever is waiting takes its own inputs and drops the other's. */
function debugChannel(context: TerminalContext): DebugChannel {
  const own = (input: TerminalInput | DebugInput | undefined): DebugInput | undefined =>
    input && !isForTerminal(input) ? input : undefined;
  const receive = (): DebugInput => own(context.receive()) ?? receive();
  return {
    emit: (event) => context.emit(event),
    receive,
    poll: () => own(context.poll()),
    isCancelled: () => context.isCancelled(),
  };
}

export function runTerminal(context: TerminalContext): never {
  const opened = new OpenCatalog(context);
  const charset = opened.catalog.charset.name;
  const recorder = new Recorder(context, charset);
  const watcher = new Watcher(debugChannel(context), charset, recorder);
  const sandbox = opened.sandbox({
    instrument: DEBUG_INSTRUMENTATION,
    limits: { steps: TASK_STEPS },
    around: watcher.around,
  });
  const exchange = (news: Partial<TerminalState>): TerminalInput => {
    const { screen, pending } = region;
    const state = { fields: screen.fields(), cursor: screen.cursor, pending, tasks: [], tests: [], coverage: [] };
    context.emit({ kind: 'screen', ...state, ...news });
    for (;;) {
      const input = context.receive();
      if (isForTerminal(input)) return input;
    }
  };
  const nextKey = (): Keystroke => {
    let input = exchange({});
    const refusal = { en: 'The running task is waiting for a key.', ja: '実行中のタスクがキー入力を待っています。' };
    while (input.kind !== 'key') input = exchange({ refusal });
    watcher.debug(input.debug);
    return input.key;
  };
  const region: Region = new Region(sandbox, nextKey);
  const carryOut = (input: TerminalInput): Partial<TerminalState> => {
    if (input.kind === 'save-tests') return { tests: recorder.save() };
    recorder.clear();
    recorder.label(input.kind === 'start' ? input.text : `${region.pending ?? ''} ${input.key.aid}`.trim());
    watcher.debug(input.debug);
    try {
      const tasks = opened.exclusively(() =>
        input.kind === 'start' ? region.start(input.text) : region.press(input.key),
      );
      return {
        tasks,
        coverage: coverageOf(
          sandbox,
          tasks.flatMap((task) => task.programs),
        ),
      };
    } catch (error) {
      if (!(error instanceof InputError) || context.isCancelled()) throw error;
      return { refusal: error.localized };
    } finally {
      // An open database could not be deleted on Windows, when the user empties the catalog.
      sandbox.close();
    }
  };
  let news: Partial<TerminalState> = {};
  for (;;) news = carryOut(exchange(news));
}

export function fieldUses({ codebase }: FolderContext, programName: string, map: string, field: string): FieldUse[] {
  const mentions = codebase.program(programName)?.compilation.mentions ?? [];
  const uses = mentions.flatMap(({ token, symbol, declaration }): FieldUse[] => {
    if (declaration || symbol.kind !== 'item') return [];
    const own = symbol.name.slice(0, -1) === field && SUFFIXES.includes(symbol.name.slice(-1));
    if (
      !own ||
      recordOf(symbol).name.slice(0, -1) !== map ||
      (token.inclusion && token.inclusion === symbol.nameToken?.inclusion)
    )
      return [];
    const { text } = token.source;
    const line = text.slice(text.lastIndexOf('\n', token.start) + 1).split('\n', 1)[0];
    return [
      {
        name: symbol.name,
        text: line
          .replace(/^\d{6}/, '')
          .slice(0, 66)
          .trim()
          .replace(/\s+/g, ' '),
        location: locate(token),
      },
    ];
  });
  return uses.sort(
    ({ location: left }, { location: right }) => left.file.localeCompare(right.file) || left.line - right.line,
  );
}

// Puts the sandbox's runs under the debugger and the recorder, and reports their coverage.
import type { Hooks, Outcome, RunRequest } from '../../runtime/index.ts';
import type { Sandbox } from '../../sandbox/sandbox.ts';
import { CoverageCounter } from '../../testing/coverage.ts';
import { Debugger } from '../../testing/debug/debugger.ts';
import type { DebugChannel, DebugSetup } from '../../testing/debug/protocol.ts';
import type { ProgramCoverage } from '../../testing/report.ts';
import type { CharsetName } from '../../text/source-file.ts';
import type { Recorder } from './recorder.ts';

export class Watcher {
  private readonly channel: DebugChannel;
  private readonly charset: CharsetName;
  private readonly recorder: Recorder | undefined;
  private session: Debugger | undefined;

  constructor(channel: DebugChannel, charset: CharsetName, recorder: Recorder | undefined) {
    this.channel = channel;
    this.charset = charset;
    this.recorder = recorder;
  }

  /** Starts debugging afresh, or without a setup stops. */
  debug(setup: DebugSetup | undefined): void {
    this.session = setup && new Debugger(this.channel, setup, this.charset);
  }

  readonly around = (request: RunRequest, run: (request: RunRequest) => Outcome): Outcome => {
    const hooks: Hooks = {
      statement: (statement, frame, paused) => this.session?.hooks.statement?.(statement, frame, paused),
      cancelled: () => this.channel.isCancelled(),
    };
    const own = request.ports?.console;
    const display = (text: string, device: string): void => {
      this.session?.display(text);
      own?.display(text, device);
    };
    const watched = { ...request, hooks, ports: { ...request.ports, console: own && { ...own, display } } };
    const outcome = this.recorder ? this.recorder.around(watched, run) : run(watched);
    if (outcome.abend) this.session?.finish(outcome);
    return outcome;
  };
}

/** With `entered`, only those programs and the ones without CICS commands, which they may have called. */
export function coverageOf(sandbox: Sandbox, entered?: readonly string[]): ProgramCoverage[] {
  return [...sandbox.coverage].flatMap(([program, counts]) => {
    const wanted = !entered || entered.includes(program.name) || !program.usesCics;
    if (!wanted || !counts.statements.some(Boolean)) return [];
    const counter = new CoverageCounter(program);
    counter.add(counts);
    return counter.report(sandbox.catalog.charset.name);
  });
}

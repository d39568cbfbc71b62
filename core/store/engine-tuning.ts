// Sets the JavaScript engine up for indexing, which keeps every core busy and runs much code for a short time.
import { setFlagsFromString } from 'node:v8';

type Setting = readonly [forIndexing: string, usual: string];

const SETTINGS: readonly Setting[] = [
  // A nursery otherwise grows only after whole compilations have been copied out of it many times.
  ['--min-semi-space-size=32', '--min-semi-space-size=0'],
  // There is no idle core for helper threads, so what they do is taken from parsing.
  ['--no-parallel-scavenge', '--parallel-scavenge'],
  // Each thread optimises the whole front end for itself, so that work is kept small.
  ['--no-turbo-loop-peeling', '--turbo-loop-peeling'],
];

/** Node 20 has no middle tier, so it optimises early, and again whenever a new kind of statement turns up. */
const NODE_20_SETTINGS: readonly Setting[] = [['--interrupt-budget=180000', '--interrupt-budget=67584']];

/** Call it before starting the threads. The settings hold for the whole process, so it returns what puts them back. */
export function tuneForIndexing(): () => void {
  // Electron configures the engine itself.
  if (process.versions.electron) return () => {};
  const settings = process.versions.node.startsWith('20.') ? [...SETTINGS, ...NODE_20_SETTINGS] : SETTINGS;
  for (const [forIndexing] of settings) setFlagsFromString(forIndexing);
  return () => settings.forEach(([, usual]) => setFlagsFromString(usual));
}

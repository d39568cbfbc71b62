// The commands for graphs, data flow and impact.
import type { Command } from 'commander';
import { registerFlow } from './flow.ts';
import { registerGraph } from './graph.ts';
import { registerImpact } from './impact.ts';

export function register(program: Command): void {
  registerGraph(program);
  registerFlow(program);
  registerImpact(program);
}

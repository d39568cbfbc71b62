// The field being traced. The panel and the tab show the same trace.
import { create } from 'zustand';
import type { Direction, FieldQuery } from '../../core/workbench/api/analysis.ts';
import { showView } from '../kit/index.ts';

interface FlowState {
  readonly query: FieldQuery | undefined;
  readonly direction: Direction;
  readonly reach: number;
}

export const FLOW_VIEW = 'analysis.flow';

export const useFlow = create<FlowState>(() => ({ query: undefined, direction: 'back', reach: 1 }));

export function showFlow(query: FieldQuery, direction: Direction): void {
  useFlow.setState({ query, direction });
  showView(FLOW_VIEW);
}

// The line that the cursor was last on in each file, so that reopening it carries on from there.
import { create } from 'zustand';

export const useRememberedLines = create<Readonly<Partial<Record<string, number>>>>(() => ({}));

export function recallLine(file: string): number {
  return useRememberedLines.getState()[file] ?? 1;
}

export function rememberLine(file: string, line: number): void {
  if (recallLine(file) !== line) useRememberedLines.setState({ [file]: line });
}

// Opens a file in the feature that claims it, or else in the editor.
import { contributions } from '../frame/contribution.tsx';
import { openLocation } from '../state/navigation.ts';

export function openFile(file: string, options?: { focus: boolean }): void {
  if (!contributions().some((contribution) => contribution.openFile?.(file))) openLocation({ file }, options);
}

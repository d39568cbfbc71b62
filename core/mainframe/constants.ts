// The text that an operand holds before the program has changed anything.
import type { CallStatement, DataItem, Expression } from '../cobol/model/index.ts';

/** A literal's text, or a data item's VALUE; for a group, that of its leading items. */
export function initialText(expression: Expression): string | undefined {
  if (expression.kind === 'text') return expression.text;
  if (expression.kind !== 'reference' || expression.modifier) return undefined;
  return leadingText(expression.item).text || undefined;
}

function leadingText(item: DataItem): { readonly text: string; readonly whole: boolean } {
  if (item.value?.kind === 'text') return { text: item.value.text.padEnd(item.size), whole: true };
  let text = '';
  for (const child of item.children.filter((candidate) => !candidate.redefines)) {
    const part = leadingText(child);
    text += part.text;
    if (!part.whole) return { text, whole: false };
  }
  return { text, whole: text !== '' };
}

/** The name in a CALL's literal, or the VALUE of the item that it calls through. */
export function calledName(statement: CallStatement): string | undefined {
  return initialText(statement.target)?.trim().toUpperCase();
}

// Fills in the prompt templates.
import { createHash } from 'node:crypto';

export type PromptName =
  | 'system'
  | 'explain'
  | 'newcomer'
  | 'reviewer'
  | 'summarise'
  | 'ask'
  | 'names'
  | 'refactor'
  | 'change'
  | 'edits'
  | 'repair'
  | 'scenarios'
  | 'investigate'
  | 'json';

/** Gives a template in the user's language, theirs if they have overridden it. */
export type PromptLibrary = (name: PromptName) => string;

/** In one pass, so that `{{...}}` inside a value stays as it is. */
export function fill(template: string, values: Readonly<Record<string, string>>): string {
  return template
    .trim()
    .replace(/\{\{(\w+)\}\}/g, (whole, name: string) => (Object.hasOwn(values, name) ? values[name] : whole));
}

/** Marks text as data. The tag depends on the text, so nothing inside can close it. */
export function asData(text: string): string {
  const tag = `data-${createHash('sha256').update(text).digest('hex').slice(0, 8)}`;
  return `<${tag}>\n${text}\n</${tag}>`;
}

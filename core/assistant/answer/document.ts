// The form of every answer, whether the analysis or a model wrote it. It has no place for HTML, links or images.
import type { Location } from '../../text/location.ts';

export type Span =
  | { readonly kind: 'text' | 'strong'; readonly text: string }
  /** `comment` quotes the source's own commentary, and `value` is something that a run produced. */
  | { readonly kind: 'code' | 'comment' | 'value'; readonly text: string }
  /** A diagnostic's message, which may quote the source. */
  | { readonly kind: 'finding'; readonly text: string; readonly code: string }
  | { readonly kind: 'citation'; readonly text: string; readonly location: Location }
  /** A model named something, or cited a line, that does not exist or that it was not shown. */
  | { readonly kind: 'unknown-name' | 'bad-citation'; readonly text: string };

export interface Block {
  readonly kind: 'heading' | 'paragraph' | 'item' | 'listing';
  /** How far an item is nested, from 0. */
  readonly depth: number;
  readonly spans: readonly Span[];
}

export type Document = readonly Block[];

/** Anything that can go into a sentence. */
export type Phrase = string | number | Span | undefined | readonly Phrase[];

export function spansOf(phrase: Phrase): Span[] {
  if (phrase === undefined || phrase === '') return [];
  if (typeof phrase !== 'object') return [{ kind: 'text', text: String(phrase) }];
  return 'kind' in phrase ? [phrase] : phrase.flatMap(spansOf);
}

/** A template tag: say`Moves ${code('A')}`. */
export function say(strings: TemplateStringsArray, ...values: Phrase[]): Span[] {
  return spansOf(strings.map((text, position) => [text, values[position]]));
}

export function code(text: string): Span {
  return { kind: 'code', text };
}

export function value(text: string): Span {
  return { kind: 'value', text };
}

export function citation(location: Location): Span {
  return { kind: 'citation', text: `${location.file.replace(/^.*\//, '')}:${location.line}`, location };
}

/** Japanese sentences leave a space beside code, but not beside words that stand in its place. */
function sentence(phrase: Phrase): Span[] {
  return spansOf(phrase).map((span, position, spans) => {
    const before = spans.at(position - 1);
    const joined = position > 0 && span.kind === 'text' && before?.kind === 'text' && /[^ -~]$/.test(before.text);
    return joined ? { ...span, text: span.text.replace(/^ (?=[^ -~])/, '') } : span;
  });
}

export function heading(phrase: Phrase): Block {
  return { kind: 'heading', depth: 0, spans: spansOf(phrase) };
}

export function paragraph(phrase: Phrase): Block {
  return { kind: 'paragraph', depth: 0, spans: sentence(phrase) };
}

export function item(phrase: Phrase, location?: Location, depth = 0): Block {
  return { kind: 'item', depth, spans: sentence(location ? [phrase, ' ', citation(location)] : phrase) };
}

/** A heading and its blocks, or nothing when there are none. */
export function section(title: Phrase, blocks: readonly Block[]): Block[] {
  return blocks.length > 0 ? [heading(title), ...blocks] : [];
}

export function citationsOf(document: Document): Location[] {
  return document.flatMap(({ spans }) => spans.flatMap((span) => (span.kind === 'citation' ? [span.location] : [])));
}

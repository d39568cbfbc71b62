// What can be explained, and what an explanation is made from.
import type { Program } from '../../cobol/model/index.ts';
import type { Location } from '../../text/location.ts';
import type { Document } from '../answer/document.ts';
import type { Excerpt } from '../listing.ts';

export type Subject =
  | { readonly kind: 'program'; readonly program: string }
  /** A paragraph or a section. */
  | { readonly kind: 'paragraph'; readonly program: string; readonly paragraph: string }
  /** `at` is a mention of the field, which tells it from others of the same name. */
  | {
      readonly kind: 'field';
      readonly program: string;
      readonly field: string;
      readonly at?: Pick<Location, 'file' | 'line' | 'column'>;
    }
  | {
      readonly kind: 'selection';
      readonly program: string;
      readonly file: string;
      readonly line: number;
      readonly endLine: number;
    }
  | { readonly kind: 'job'; readonly job: string };

export interface Findings {
  /** The subject's name. */
  readonly title: string;
  readonly facts: Document;
  /** The facts that the source does not show by itself, which are the ones worth sending with it. */
  readonly context: Document;
  /** COBOL source, in the order in which it should be read. */
  readonly excerpts: readonly Excerpt[];
  readonly program: Program | undefined;
}

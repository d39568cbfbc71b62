// Requests that search the folder by name, by text and by syntax.
import type { Localized } from '../../text/localized.ts';
import type { Location } from '../../text/location.ts';
import type { Nothing, Request } from './request.ts';
import type { Excerpt } from './source.ts';

export interface SymbolMatch extends Location {
  readonly name: string;
  /** `program`, `section`, `paragraph`, `item`, `condition-name`, `file` and so on. */
  readonly kind: string;
}

/** `truncated` says that the search stopped at its limit. */
export interface Matches<Match> {
  readonly matches: readonly Match[];
  readonly truncated: boolean;
}

export interface ReadyQuery {
  readonly id: string;
  readonly title: Localized;
  readonly query: string;
}

export interface SearchApi {
  /** Declared names that contain the query, whatever its letter case or width; exact matches come first. */
  'search.symbols': Request<{ readonly query: string; readonly limit?: number }, Matches<SymbolMatch>>;
  /** Plain text. Unless `exact`, letter case and character width are ignored. Events carry matches as they are found. */
  'search.text': Request<
    { readonly query: string; readonly exact?: boolean; readonly limit?: number },
    Matches<Excerpt>,
    readonly Excerpt[]
  >;
  /**
   * A tree-sitter query over every program and copybook. `unread` is the first of the places that the grammar could not
   * read, where a match may have been missed, and `unreadCount` counts them all.
   */
  'search.structure': Request<
    { readonly query: string; readonly limit?: number },
    Matches<Excerpt> & { readonly unread: readonly Location[]; readonly unreadCount: number },
    readonly Excerpt[]
  >;
  'search.readyQueries': Request<Nothing, { readonly queries: readonly ReadyQuery[] }>;
}

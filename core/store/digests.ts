// Small per-member results that features want kept in the index, so that they need not parse the estate again.
import type { MemberFacts } from '../analysis/system/facts.ts';
import type { Codebase, Member } from '../mainframe/codebase.ts';
import { digestOf } from '../reports/digest/digest.ts';

/**
 * Returns plain JSON data, or undefined to keep nothing. It runs on every member while indexing, just after the member
 * is compiled, so `codebase.compile(member.path)` costs nothing. It runs again when the member, or anything that it
 * looked up by name, changes.
 */
export type Digester = (codebase: Codebase, member: Member, facts: MemberFacts) => unknown;

export const DIGESTERS = { reports: digestOf } satisfies Record<string, Digester>;

export type DigestName = keyof typeof DIGESTERS;

export type Digest<Name extends DigestName> = NonNullable<ReturnType<(typeof DIGESTERS)[Name]>>;

// All that step counts and the inventory need to know of one member. The index keeps it, so they read no source.
import type { MemberFacts } from '../../analysis/system/facts.ts';
import type { Codebase, Member, MemberKind } from '../../mainframe/codebase.ts';
import { expansionOf, type Expansion } from './expansion.ts';
import { fingerprintOf, type Fingerprint } from './fingerprint.ts';
import { readLines, tagsOf, tallyOf, type Tally } from './lines.ts';
import { linksOf, type Links } from './links.ts';
import { profileOf, type Profile } from './profile.ts';
import { scanTokens } from './tokens.ts';

export interface MemberDigest extends Fingerprint, Links {
  readonly lines: Tally;
  readonly tags?: readonly (readonly [tag: string, ...lines: Tally])[];
  /** For COBOL programs. */
  readonly expansion?: Expansion;
  readonly profile?: Profile;
}

/** A member whose analysis failed has no digest. */
export interface DigestedMember extends Omit<Member, 'entryNames'> {
  readonly digest: MemberDigest | undefined;
}

/** Jobs and definitions are written from templates, so being nearly alike says nothing about them. */
const SAMPLED_KINDS = new Set<MemberKind>(['program', 'copybook', 'assembler', 'pli']);

export function digestOf(codebase: Codebase, member: Member, facts: MemberFacts): MemberDigest | undefined {
  const { kind, path } = member;
  if (kind === 'other') return undefined;
  const { format } = codebase.sourceOptions;
  const source = codebase.source(path);
  const lines = readLines(source, kind, format);
  const compilation = kind === 'program' ? codebase.compile(path) : undefined;
  const found = compilation && scanTokens(compilation.tokens);
  const optional = {
    ...linksOf(codebase, member, facts, lines),
    ...(found && { mentions: [...found.literals].join(' ') }),
    tags: tagsOf(source, lines),
  };
  return {
    ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value.length > 0)),
    ...fingerprintOf(source.text, lines, SAMPLED_KINDS.has(kind)),
    lines: tallyOf(lines),
    expansion: compilation && expansionOf(compilation, lines, format),
    profile: compilation && profileOf(compilation, found?.functions),
  };
}

/** The members that reports cover, in library order. Documents, scripts and data are not among them. */
export function digestedMembers(
  members: readonly Member[],
  digests: ReadonlyMap<string, MemberDigest>,
): DigestedMember[] {
  return members
    .filter(({ kind }) => kind !== 'other')
    .map(({ path, name, kind }) => ({ path, name, kind, digest: digests.get(path) }));
}

// Finds the members that JCL names, and the control statements behind a DD.
import { type Card, cardsOfLines, cardsOfSource } from '../card-image.ts';
import type { Codebase, MemberKind } from '../codebase.ts';
import type { Dd, JclLibrary, JobStep } from './model.ts';

const KINDS: Readonly<Record<Parameters<JclLibrary>[0], readonly MemberKind[]>> = {
  procedure: ['procedure'],
  include: ['procedure', 'job', 'control-cards', 'other'],
  cards: ['control-cards', 'ddl', 'csd', 'other'],
};

export function jclLibraryOf(codebase: Pick<Codebase, 'find' | 'source'>): JclLibrary {
  return (kind, name) => {
    for (const memberKind of KINDS[kind]) {
      const member = codebase.find(memberKind, name);
      if (member) return codebase.source(member.path);
    }
    return undefined;
  };
}

export function ddOf(step: Pick<JobStep, 'dds'>, name: string): Dd | undefined {
  return step.dds.find((dd) => dd.name === name);
}

/** Inline data and the library members that can be found, in order. */
export function cardsOf(dd: Dd | undefined, library: JclLibrary): Card[] {
  return (dd?.parts ?? []).flatMap((part) => {
    if (part.kind === 'inline') return cardsOfLines(part.location.file, part.lines, part.firstLine);
    const source = part.kind === 'dataset' && part.member ? library('cards', part.member) : undefined;
    return source ? cardsOfSource(source) : [];
  });
}

// Walks from jobs, transactions and declared entry points, and says of each member whether it is alive, and why.
import type { Anchor } from '../../analysis/diagram/diagram.ts';
import { nodeId } from '../../analysis/system/facts.ts';
import type { MemberKind } from '../../mainframe/codebase.ts';
import type { DigestedMember } from '../digest/digest.ts';
import type { Shape } from '../digest/links.ts';
import type { Dependencies } from './dependencies.ts';

export type Status = 'live' | 'uncertain' | 'unreachable';

export type Reason =
  | 'job'
  | 'transaction'
  | 'entry-point'
  | 'resource-definitions'
  | 'used'
  | 'possible-target'
  | 'used-by-uncertain'
  | 'unresolved-call'
  | 'mentioned'
  | 'shadowed'
  | 'no-transactions'
  | 'ims-program'
  | 'no-starting-points'
  | 'not-traced'
  | 'not-analysed'
  | 'used-by-unreachable'
  | 'unused';

export interface Verdict {
  readonly status: Status;
  readonly reason: Reason;
  /** The name of the member or transaction that the reason speaks of, and the place that shows it. */
  readonly by?: string;
  readonly at?: Anchor;
}

/** Their users may be outside the folder, or name them in ways that are not followed. */
const UNTRACED_KINDS = new Set<MemberKind>(['ddl', 'dbd', 'psb']);

class Walk {
  readonly verdicts = new Map<DigestedMember, Verdict>();
  private readonly dependencies: Dependencies;
  private readonly transactions: ReadonlySet<string>;
  /** The first unresolved call of each shape that something reached makes. */
  private readonly openCalls = new Map<Shape, Pick<Verdict, 'by' | 'at'>>();

  /** Whether something reached calls a routine with no COBOL source, which may run any program that it is told to. */
  private callsUnread = false;

  constructor(dependencies: Dependencies, entryPoints: readonly string[]) {
    this.dependencies = dependencies;
    this.transactions = new Set([...dependencies.transactions()].map(({ name }) => nodeId('transaction', name)));
    const hasStart = this.markLive(entryPoints);
    this.markUncertain(hasStart);
    this.markRest();
  }

  private mark(member: DigestedMember | undefined, status: Status, reason: Reason, by?: string, at?: Anchor): void {
    if (member && !this.verdicts.has(member)) this.verdicts.set(member, { status, reason, by, at });
  }

  /** Says whether there was anywhere to start from. A Map's iterator also visits what is added meanwhile. */
  private markLive(entryPoints: readonly string[]): boolean {
    const { dependencies } = this;
    for (const member of dependencies.members) if (member.kind === 'job') this.mark(member, 'live', 'job');
    for (const { name, program, at } of dependencies.transactions()) {
      this.mark(dependencies.suppliersOf(program).at(0), 'live', 'transaction', name, at);
    }
    for (const name of entryPoints) {
      this.mark(dependencies.suppliersOf(nodeId('program', name)).at(0), 'live', 'entry-point');
    }
    for (const [member] of this.verdicts) {
      for (const { to, certain, at } of dependencies.linksFrom(member)) {
        if (certain) this.mark(to, 'live', 'used', member.name, at);
      }
    }
    const hasStart = this.verdicts.size > 0;
    for (const member of dependencies.members) {
      if (member.kind === 'csd') this.mark(member, 'live', 'resource-definitions');
    }
    return hasStart;
  }

  private markUncertain(hasStart: boolean): void {
    const { members } = this.dependencies;
    for (const member of members) {
      if (!member.digest) this.mark(member, 'uncertain', 'not-analysed');
      else if (!hasStart) this.mark(member, 'uncertain', 'no-starting-points');
      else if (this.transactions.size === 0 && member.kind === 'program' && member.digest.accepts?.includes('online')) {
        this.mark(member, 'uncertain', 'no-transactions');
      } else if (this.runsUnderIms(member)) this.mark(member, 'uncertain', 'ims-program');
    }
    const followed = new Set<DigestedMember>();
    // The first unresolved call gives meaning to literals that were passed over, so the walk repeats until it settles.
    for (let reached = -1; reached < this.verdicts.size;) {
      reached = this.verdicts.size;
      for (const [member, { status }] of this.verdicts) {
        if (!followed.has(member)) this.doubtFrom(member, status);
        followed.add(member);
      }
      for (const [member] of this.openCalls.size > 0 || this.callsUnread ? this.verdicts : []) {
        if (member.kind === 'program') this.followMentions(member, true);
      }
      for (const member of members) this.doubtIfCallable(member);
    }
  }

  /** IMS transactions are defined in the system generation, which is not read. Their programs are named after a PSB. */
  private runsUnderIms({ kind, name, digest }: DigestedMember): boolean {
    const hasPsb = this.dependencies.byName.get(name)?.some((other) => other.kind === 'psb');
    return kind === 'program' && !!(hasPsb || digest?.profile?.technologies.includes('ims'));
  }

  private doubtFrom(member: DigestedMember, status: Status): void {
    const { name, path, digest } = member;
    for (const { to, at } of this.dependencies.linksFrom(member)) {
      this.mark(to, 'uncertain', status === 'live' ? 'possible-target' : 'used-by-uncertain', name, at);
    }
    const open = (shape: Shape, file: string, line: number): void => {
      if (!this.openCalls.has(shape)) this.openCalls.set(shape, { by: name, at: { file, line } });
    };
    for (const [shape, line, file] of digest?.unresolved ?? []) open(shape, file, line);
    for (const [id, line, , file = path] of digest?.needs ?? []) {
      if (id.startsWith('transaction:') && !this.transactions.has(id)) open('online', file, line);
      if (member.kind === 'program' && id.startsWith('program:')) {
        this.callsUnread ||= this.dependencies.suppliersOf(id).at(0)?.kind !== 'program';
      }
    }
    for (const id of [...(digest?.defines ?? []), ...(digest?.aliases ?? [])]) {
      if (!id.startsWith('program:')) continue;
      // Which of two libraries is searched first is only known from settings, so the later one may be the real one.
      for (const other of this.dependencies.suppliersOf(id)) this.mark(other, 'uncertain', 'shadowed', path);
    }
    if (member.kind === 'copybook' || member.kind === 'procedure') {
      for (const other of this.dependencies.byName.get(name) ?? []) {
        if (other.kind === member.kind) this.mark(other, 'uncertain', 'shadowed', path);
      }
    }
    this.followMentions(member, false);
  }

  /** COBOL's calls are understood, so there a program's name in a literal counts only once some call or callee is not. */
  private followMentions({ kind, name, digest }: DigestedMember, forPrograms: boolean): void {
    const { dependencies } = this;
    for (const word of digest?.mentions?.split(' ') ?? []) {
      const named = dependencies.byName.get(word) ?? [];
      const others = kind === 'program' ? named.filter((member) => UNTRACED_KINDS.has(member.kind)) : named;
      const programs = forPrograms || kind !== 'program' ? dependencies.suppliersOf(`program:${word}`) : [];
      for (const member of [...others, ...programs]) this.mark(member, 'uncertain', 'mentioned', name);
    }
  }

  private doubtIfCallable(member: DigestedMember): void {
    if (this.verdicts.has(member)) return;
    const fits = (accepted: Shape, shape: Shape): boolean =>
      accepted === shape || (accepted === 'call:any' && shape.startsWith('call:'));
    for (const [shape, { by, at }] of this.openCalls) {
      if (member.digest?.accepts?.some((accepted) => fits(accepted, shape))) {
        this.mark(member, 'uncertain', 'unresolved-call', by, at);
      }
    }
  }

  private markRest(): void {
    const rest = this.dependencies.members.filter((member) => !this.verdicts.has(member));
    for (const member of rest) if (UNTRACED_KINDS.has(member.kind)) this.mark(member, 'uncertain', 'not-traced');
    for (const member of rest) {
      for (const { to, at } of this.dependencies.linksFrom(member)) {
        if (to !== member) this.mark(to, 'unreachable', 'used-by-unreachable', member.name, at);
      }
    }
    for (const member of rest) this.mark(member, 'unreachable', 'unused');
  }
}

/** Every member gets a verdict. */
export function verdictsOf(
  dependencies: Dependencies,
  entryPoints: readonly string[],
): ReadonlyMap<DigestedMember, Verdict> {
  return new Walk(dependencies, entryPoints).verdicts;
}

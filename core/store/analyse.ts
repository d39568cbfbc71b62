// Reduces one member to the compact results that the index keeps, noting each name that they depend on.
import { nameOfId, nodeId, type MemberFacts } from '../analysis/system/facts.ts';
import { memberFacts } from '../analysis/system/member-facts.ts';
import { compile, compileCopybook } from '../cobol/compile.ts';
import type { Compilation } from '../cobol/model/index.ts';
import { wordKey } from '../cobol/source/words.ts';
import { directoryOf } from '../mainframe/codebase-create.ts';
import type { Codebase, Member } from '../mainframe/codebase.ts';
import { decodeSource, decodingDiagnostics } from '../text/decode.ts';
import { InputError, type Diagnostic } from '../text/diagnostic.ts';
import { isEbcdic } from '../text/ebcdic.ts';
import { lineLocation } from '../text/location.ts';
import { briefly } from '../text/memo.ts';
import type { Encoding, SourceFile } from '../text/source-file.ts';
import { DIGESTERS, type Digester } from './digests.ts';
import { listSymbols } from './symbols.ts';
import { textSignature } from './text-signature.ts';

/** Plain data, so that a worker can send it. */
export interface Analysis {
  encoding?: Encoding;
  entryNames?: readonly string[];
  lines: number;
  diagnostics: Diagnostic[];
  /** The member is analysed again when a member of one of these names comes, goes or changes. */
  dependencies: string[];
  /** The node ids of the copybooks that could not be found. */
  missing: string[];
  symbols: string;
  signature?: Uint8Array;
  digests: [name: string, json: string][];
  facts: MemberFacts;
}

function emptyAnalysis(): Analysis {
  const facts = { nodes: [], edges: [] };
  return { lines: 0, diagnostics: [], dependencies: [], missing: [], symbols: '', digests: [], facts };
}

export function failureDiagnostic(path: string, error: unknown): Diagnostic {
  const start = { ...lineLocation(path, 1), severity: 'error' } as const;
  if (error instanceof InputError) return { ...start, ...error.location, code: error.code, message: error.localized };
  const reason = error instanceof Error ? error.message : String(error);
  const message = {
    en: `This member could not be analysed in full: ${reason}`,
    ja: `このメンバーを最後まで解析できませんでした: ${reason}`,
  };
  return { ...start, code: 'not-analysed', message };
}

export function failedAnalysis(path: string, error: unknown): Analysis {
  return { ...emptyAnalysis(), diagnostics: [failureDiagnostic(path, error)] };
}

function countLines(text: string): number {
  let lines = text === '' || text.endsWith('\n') ? 0 : 1;
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) lines++;
  return lines;
}

function entryNamesOf({ programs }: Compilation): string[] {
  const names = programs.flatMap((program) => [
    ...(program.parent ? [] : [program.name]),
    ...program.statements.flatMap((statement) => (statement.kind === 'entry' ? [wordKey(statement.name)] : [])),
  ]);
  return [...new Set(names)].filter((name) => name !== '');
}

export class Analyser {
  private readonly codebase: Codebase;
  private readonly membersByPath: ReadonlyMap<string, Member>;
  private readonly lookedUp = new Set<string>();
  /** Kept in place of the codebase's cache, which would hold each one long enough to cost a full collection. */
  private latest: Compilation | undefined;

  /** Likewise for the text of the program or job in hand, which no other member reads. */
  private own: SourceFile | undefined;
  private readonly encoding: Encoding | undefined;

  constructor(codebase: Codebase, encoding: Encoding | undefined) {
    this.encoding = encoding;
    this.codebase = this.watching(codebase);
    this.membersByPath = directoryOf(codebase.members).byPath;
  }

  /** Never throws: a member that defeats us costs only its own results. */
  analyse(path: string): Analysis {
    const analysis = emptyAnalysis();
    const member = this.membersByPath.get(path);
    this.lookedUp.clear();
    try {
      if (member) briefly(() => this.fill(analysis, member));
    } catch (error) {
      analysis.diagnostics.push(failureDiagnostic(path, error));
    }
    this.latest = this.own = undefined;
    analysis.dependencies = [...this.lookedUp];
    return analysis;
  }

  private fill(analysis: Analysis, member: Member): void {
    const { codebase } = this;
    if (member.kind === 'program' || member.kind === 'job') {
      this.own = decodeSource(member.path, codebase.bytes(member.path), this.encoding).source;
    }
    const source = codebase.source(member.path);
    analysis.encoding = source.encoding;
    // EBCDIC that is no kind of source is a dataset, whose records need be neither cards nor text.
    const isDataset = member.kind === 'other' && isEbcdic(source.encoding);
    if (!isDataset) analysis.diagnostics.push(...decodingDiagnostics(source));
    analysis.lines = countLines(source.text);
    analysis.signature = textSignature(source.text);
    if (member.kind === 'program') {
      const compilation = codebase.compile(member.path);
      const missing = compilation.inclusions.filter((inclusion) => inclusion.provenance === 'missing');
      analysis.missing = [...new Set(missing.map((inclusion) => nodeId('copybook', inclusion.name)))];
      analysis.diagnostics = analysis.diagnostics.concat(compilation.diagnostics);
      analysis.entryNames = entryNamesOf(compilation);
      analysis.symbols = listSymbols(compilation, false);
    } else if (member.kind === 'copybook') {
      // A copybook means something only where it is copied, so its diagnostics come from the programs that do.
      const compilation = compileCopybook(source, codebase.sourceOptions);
      this.noteInclusions(compilation);
      analysis.symbols = listSymbols(compilation, true);
    }
    analysis.facts = memberFacts(codebase, member);
    for (const edge of analysis.facts.edges) if (edge.kind === 'copy') this.lookedUp.add(nameOfId(edge.to));
    for (const [name, digester] of Object.entries<Digester>(DIGESTERS)) {
      const digest = digester(codebase, member, analysis.facts);
      if (digest !== undefined) analysis.digests.push([name, JSON.stringify(digest)]);
    }
  }

  private noteInclusions({ inclusions }: Compilation): void {
    for (const { name, member } of inclusions) {
      this.lookedUp.add(name);
      // A COPY may name its member by a path, or by a name with an extension.
      const found = member && this.membersByPath.get(member.path);
      if (found) this.lookedUp.add(found.name);
    }
  }

  private watching(codebase: Codebase): Codebase {
    const source = (path: string): SourceFile => (this.own?.path === path ? this.own : codebase.source(path));
    return {
      members: codebase.members,
      sourceOptions: codebase.sourceOptions,
      bytes: (path) => codebase.bytes(path),
      source,
      charset: (program) => codebase.charset(program),
      withChanges: (changes) => codebase.withChanges(changes),
      find: (kind, name) => {
        this.lookedUp.add(wordKey(name));
        return codebase.find(kind, name);
      },
      program: (name) => {
        this.lookedUp.add(wordKey(name));
        return codebase.program(name);
      },
      compile: (path) => {
        if (this.latest?.source.path !== path) this.latest = compile(source(path), codebase.sourceOptions);
        this.noteInclusions(this.latest);
        return this.latest;
      },
    };
  }
}

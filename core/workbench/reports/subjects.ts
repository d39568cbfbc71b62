// The reports on one member: a program's specification, a job's flow, or a schema.
import { programNamed } from '../../analysis/lookup.ts';
import { nodeId } from '../../analysis/system/facts.ts';
import type { Program } from '../../cobol/model/index.ts';
import { hasJapanese } from '../../text/columns.ts';
import { japaneseNames } from '../../refactor/names/suggest.ts';
import type { Document } from '../../reports/document/document.ts';
import { KIND_LABELS } from '../../reports/labels.ts';
import type { SchemaSource } from '../../reports/schema/model.ts';
import { copybookSchema, dbdSchema, programSchema } from '../../reports/schema/sources.ts';
import { jobSpec } from '../../reports/spec/job.ts';
import { programSpec } from '../../reports/spec/program.ts';
import type { ModelSummary } from '../../reports/spec/writer.ts';
import { InputError } from '../../text/diagnostic.ts';
import { graphOf } from '../analysis/system.ts';
import type { SchemaSubject, SpecSubject } from '../api/reports.ts';
import type { Context } from '../handler.ts';
import { glossaryOf } from '../refactor/names.ts';

function unknown(kind: keyof typeof KIND_LABELS, name: string): InputError {
  const { en, ja } = KIND_LABELS[kind];
  return new InputError('unknown-member', {
    en: `${en} ${name} is not in this folder.`,
    ja: `${ja} ${name} が見つかりません。`,
  });
}

export function nothingToDescribe(name: string): InputError {
  return new InputError('no-records', {
    en: `${name} has no record to describe in this format. A program needs a LINKAGE SECTION, and a DBD has only SQL.`,
    ja: `${name} には、この形式で出力できるレコードがありません。プログラムには LINKAGE SECTION が必要で、DBD は SQL だけを出力できます。`,
  });
}

/** Makes the documents of many members, reading the glossary once. */
export class MemberReports {
  private readonly context: Context;
  private readonly glossary: ReturnType<typeof glossaryOf>;

  constructor(context: Context) {
    this.context = context;
    this.glossary = glossaryOf(context);
  }

  spec({ kind, name }: SpecSubject, summary?: ModelSummary): Document {
    if (kind === 'program') return this.programSpec(programNamed(this.context.codebase, name), summary);
    const { context, glossary } = this;
    const graph = graphOf(context);
    const job = graph.node(nodeId('job', name));
    if (job.file === undefined) throw unknown('job', name);
    const names = { glossary, suggested: new Map<string, string>() };
    return jobSpec(job, context.codebase.source(job.file), { graph, language: context.language, names, summary });
  }

  programSpec(program: Program, summary?: ModelSummary): Document {
    const { context, glossary } = this;
    const { codebase, language } = context;
    const inferred = language === 'ja' ? japaneseNames(codebase, program.compilation, glossary) : [];
    const suggested = new Map([...inferred].filter(([name]) => !glossary.has(name) && !hasJapanese(name)));
    const { format } = codebase.sourceOptions;
    return programSpec(program, { graph: graphOf(context), language, names: { glossary, suggested }, format, summary });
  }

  schema({ kind, name }: SchemaSubject): SchemaSource {
    const { codebase } = this.context;
    if (kind === 'program') return programSchema(programNamed(codebase, name), this.glossary);
    const member = codebase.find(kind, name);
    if (!member) throw unknown(kind, name);
    return kind === 'dbd' ? dbdSchema(codebase, member) : copybookSchema(codebase, member, this.glossary);
  }
}

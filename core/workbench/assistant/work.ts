// Carries out the assistant's jobs on the opened folder.
import { programNamed } from '../../analysis/lookup.ts';
import { type Answer, answerMarkdown } from '../../assistant/answer/answer.ts';
import { ask } from '../../assistant/ask/ask.ts';
import { explain, findingsAbout, type Listeners } from '../../assistant/explain/explain.ts';
import { incidentFindings, investigate } from '../../assistant/investigate.ts';
import { nameModel } from '../../assistant/propose/names.ts';
import { MOST_REPAIRS, rewrite } from '../../assistant/propose/rewrite.ts';
import { proposeScenarios } from '../../assistant/propose/scenarios.ts';
import { testChanges } from '../../assistant/propose/test-changes.ts';
import type { Workspace } from '../../assistant/workspace.ts';
import { wordKey } from '../../cobol/source/words.ts';
import { changedCodebase } from '../../refactor/change-set.ts';
import { decodeSuite, type SuiteFile } from '../../testing/format/suite-file.ts';
import { graphOf } from '../analysis/system.ts';
import type { RewriteParams, RewriteResult, TitledAnswer } from '../api/assistant.ts';
import type { ParamsOf, ResultOf } from '../api/index.ts';
import type { Context } from '../handler.ts';
import { glossaryOf, suggestionsOf } from '../refactor/names.ts';
import { findSuites, readSuite, testAt, TESTS_FOLDER } from '../testing/suites.ts';
import { type AssistantContext, optionalModel, requiredModel } from './connect.ts';

const ANALYSING = { en: 'Analysing the code', ja: 'コードを解析しています' };
const WAITING = { en: 'Waiting for the model', ja: 'モデルの応答を待っています' };
const IN_PARTS = { en: 'The model is reading it in parts', ja: 'モデルが分割して読んでいます' };
const CHECKING = { en: 'Rewriting and checking', ja: '書き換えと検証をしています' };

export function workspaceOf(context: Context): Workspace {
  const glossary = glossaryOf(context);
  return {
    codebase: context.codebase,
    facts: context.index.facts,
    graph: graphOf(context),
    language: context.language,
    termOf: (name) => glossary.get(wordKey(name)),
    candidatesFor: (text) => context.index.candidatesFor(text),
  };
}

function listenersOf(context: AssistantContext): Required<Listeners> {
  return {
    onText: (piece) => context.emit({ kind: 'text', piece }),
    onPart: (done, total) => context.progress({ message: IN_PARTS, done, total }),
  };
}

function titled(context: AssistantContext, title: string, answer: Answer): TitledAnswer {
  return { ...answer, title, markdown: answerMarkdown(title, answer, context.language) };
}

export async function explainSubject(
  params: ParamsOf<'assistant.explain'>,
  context: AssistantContext,
): Promise<TitledAnswer> {
  const { subject, audience = 'newcomer', withoutModel } = params;
  context.progress({ message: ANALYSING });
  const findings = findingsAbout(workspaceOf(context), subject, audience, true);
  context.emit({ kind: 'facts', title: findings.title, facts: findings.facts });
  const model = withoutModel ? undefined : await optionalModel(context, params);
  if (model) context.progress({ message: WAITING });
  return titled(context, findings.title, await explain(findings, audience, model, listenersOf(context)));
}

export async function answerQuestion(
  params: ParamsOf<'assistant.ask'>,
  context: AssistantContext,
): Promise<TitledAnswer> {
  const model = await requiredModel(context, params);
  context.progress({ message: WAITING });
  const onLookUp = (description: string): void => context.emit({ kind: 'look-up', description });
  const answer = await ask(workspaceOf(context), model, params.question, { ...listenersOf(context), onLookUp });
  return titled(context, params.question, answer);
}

export async function investigateTest(
  params: ParamsOf<'assistant.investigate'>,
  context: AssistantContext,
): Promise<TitledAnswer> {
  const file = readSuite(context.files, params.path);
  const findings = incidentFindings(workspaceOf(context), file.suite.program, testAt(file, params.index));
  const title = `${context.language === 'ja' ? '障害報告（下書き）' : 'Incident report (draft)'}: ${findings.title}`;
  context.emit({ kind: 'facts', title, facts: findings.facts });
  const model = params.withoutModel ? undefined : await optionalModel(context, params);
  return titled(context, title, await investigate(findings, model, listenersOf(context)));
}

function suitesOf({ files }: Context): SuiteFile[] {
  return findSuites(files, TESTS_FOLDER).map((path) => readSuite(files, path));
}

export async function rewriteCode(params: RewriteParams, context: AssistantContext): Promise<RewriteResult> {
  const model = await requiredModel(context, params);
  const gate = { seconds: params.seconds, seed: params.seed, onProgress: () => context.checkCancelled() };
  const onAttempt = (attempt: number): void =>
    context.progress({ message: CHECKING, done: attempt - 1, total: MOST_REPAIRS + 1 });
  const { result, ...outcome } = await rewrite(workspaceOf(context), model, { ...params, gate, onAttempt });
  const files = result ? [{ path: result.path, text: result.text }] : [];
  const told = { ...outcome, verdict: result?.report.verdict, files, usage: model.usage };
  if (!result || !outcome.accepted || params.intent === 'refactor') return told;
  const suites = suitesOf(context).map((suite) => ({
    ...suite,
    text: decodeSuite(suite.path, context.files.read(suite.path)),
  }));
  const { suites: rewritten, ...tests } = testChanges(
    context.codebase,
    changedCodebase(context.codebase, result.proposal.files),
    suites,
  );
  return { ...told, files: [...files, ...rewritten], tests };
}

export async function suggestNames(
  params: ParamsOf<'assistant.names'>,
  context: AssistantContext,
): Promise<ResultOf<'assistant.names'>> {
  const model = await requiredModel(context, params);
  const names = await suggestionsOf(
    context,
    params.program,
    nameModel(workspaceOf(context), model, listenersOf(context).onPart),
  );
  return { names, usage: model.usage };
}

export async function suggestScenarios(
  params: ParamsOf<'assistant.scenarios'>,
  context: AssistantContext,
): Promise<ResultOf<'assistant.scenarios'>> {
  const model = await requiredModel(context, params);
  const program = programNamed(context.codebase, params.program);
  const existing = suitesOf(context).flatMap(({ suite }) =>
    suite.program.toUpperCase() === program.name ? suite.tests : [],
  );
  context.progress({ message: WAITING });
  return { scenarios: await proposeScenarios(workspaceOf(context), model, program, existing), usage: model.usage };
}

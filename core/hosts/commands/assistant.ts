// The commands that explain, answer questions and investigate failures.
import { type Command, Option } from 'commander';
import { citationsOf } from '../../assistant/answer/document.ts';
import { InputError } from '../../text/diagnostic.ts';
import type { Audience, Subject, TitledAnswer } from '../../workbench/api/assistant.ts';
import type { Session } from '../../workbench/session.ts';
import { addFolderCommand, EXIT, type FolderOptions, printResult, say, withFolder } from '../frame.ts';
import { addModelOptions, type ModelOptions, withModel } from './model-options.ts';

interface AnswerOptions extends FolderOptions, ModelOptions {
  /** False under --no-model. */
  readonly model?: boolean;
}

interface ExplainOptions extends AnswerOptions {
  readonly program?: string;
  readonly job?: string;
  readonly paragraph?: string;
  readonly field?: string;
  readonly lines?: string;
  readonly audience: Audience;
}

const NO_MODEL = {
  en: 'use the analysis alone, even if a model is configured',
  ja: 'モデルを設定していても、解析だけを使う',
};

function usage(en: string, ja: string): InputError {
  return new InputError('usage', { en, ja });
}

function subjectOf(session: Session, { program, job, paragraph, field, lines }: ExplainOptions): Subject {
  if (job !== undefined) return { kind: 'job', job };
  if (program === undefined) throw usage('Give --program or --job.', '--program または --job を指定してください。');
  if (paragraph !== undefined) return { kind: 'paragraph', program, paragraph };
  if (field !== undefined) return { kind: 'field', program, field };
  if (lines === undefined) return { kind: 'program', program };
  const [, line, endLine = line] = /^(\d+)(?:-(\d+))?$/.exec(lines) ?? [];
  if (!line) throw usage('Give --lines as FROM-TO.', '--lines は「開始行-終了行」の形で指定してください。');
  const file = session.context.codebase.program(program.toUpperCase())?.compilation.source.path ?? '';
  return { kind: 'selection', program, file, line: Number(line), endLine: Number(endLine) };
}

function printAnswer(options: AnswerOptions, answer: TitledAnswer | undefined): void {
  if (!answer) return;
  const { markdown: text, commentary, facts, notice } = answer;
  const places = citationsOf([...(commentary ?? []), ...facts]).map(({ file, line }) => ({ file, line }));
  const citations = [...new Map(places.map((place) => [JSON.stringify(place), place])).values()];
  const spans = (commentary ?? []).flatMap((block) => block.spans);
  const flagged = spans
    .filter(({ kind }) => kind === 'unknown-name' || kind === 'bad-citation')
    .map((span) => span.text);
  printResult(options, { text, citations, source: commentary ? 'model' : 'analysis', flagged }, () => text);
  // The analysis has been printed, but the model that was asked for did not do its part.
  if (notice) process.exitCode = EXIT.negative;
}

function registerExplain(program: Command): void {
  const part = (flags: string, en: string, ja: string, ...others: string[]): Option =>
    new Option(flags, say({ en, ja })).conflicts(others);
  addModelOptions(addFolderCommand(program, 'explain', { en: 'Explain code', ja: 'コードを説明する' }))
    .addOption(part('--program <name>', 'the program', '対象のプログラム', 'job'))
    .addOption(part('--job <name>', 'a job instead of a program', '対象のジョブ', 'paragraph', 'field', 'lines'))
    .addOption(part('--paragraph <name>', 'one paragraph or section', '対象の段落または節', 'field', 'lines'))
    .addOption(part('--field <name>', 'one field', '対象の項目', 'lines'))
    .addOption(part('--lines <from-to>', 'the statements on some lines', '対象の行の範囲'))
    .addOption(
      part('--audience <reader>', 'who will read it', '想定する読み手')
        .choices(['newcomer', 'reviewer'])
        .default('newcomer'),
    )
    .option('--no-model', say(NO_MODEL))
    .action((dir: string, options: ExplainOptions) =>
      withFolder(dir, options, async (session) => {
        const own = { subject: subjectOf(session, options), audience: options.audience, withoutModel: !options.model };
        printAnswer(
          options,
          await withModel(options, (params, talk) => session.request('assistant.explain', { ...params, ...own }, talk)),
        );
      }),
    );
}

function registerAsk(program: Command): void {
  addModelOptions(
    addFolderCommand(program, 'ask', {
      en: 'Ask a model about the whole system',
      ja: 'システム全体についてモデルに質問する',
    }),
  )
    .requiredOption('--question <text>', say({ en: 'the question', ja: '質問' }))
    .action((dir: string, options: AnswerOptions & { question: string }) =>
      withFolder(dir, options, async (session) => {
        const { question } = options;
        printAnswer(
          options,
          await withModel(options, (params, talk) => session.request('assistant.ask', { ...params, question }, talk)),
        );
      }),
    );
}

function registerInvestigate(program: Command): void {
  const description = {
    en: 'Draft an incident report on a test that fails or abends',
    ja: '失敗または異常終了するテストの障害報告を下書きする',
  };
  addModelOptions(addFolderCommand(program, 'investigate', description))
    .requiredOption(
      '--suite <path>',
      say({ en: 'the test file, relative to the folder', ja: 'テストファイル（フォルダーからの相対パス）' }),
    )
    .requiredOption('--test <name>', say({ en: "the test's name", ja: 'テストの名前' }))
    .option('--no-model', say(NO_MODEL))
    .action((dir: string, options: AnswerOptions & { suite: string; test: string }) =>
      withFolder(dir, options, async (session) => {
        const { readSuite } = await import('../../workbench/testing/suites.ts');
        const path = options.suite.replaceAll('\\', '/');
        const index = readSuite(session.context.files, path).suite.tests.findIndex(({ name }) => name === options.test);
        if (index < 0) throw usage(`${path} has no test of that name.`, `${path} にその名前のテストはありません。`);
        const own = { path, index, withoutModel: !options.model };
        printAnswer(
          options,
          await withModel(options, (params, talk) =>
            session.request('assistant.investigate', { ...params, ...own }, talk),
          ),
        );
      }),
    );
}

export function register(program: Command): void {
  registerExplain(program);
  registerAsk(program);
  registerInvestigate(program);
}

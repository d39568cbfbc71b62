// What the assistant gives back.
import type { Language, Localized } from '../../text/localized.ts';
import { Words } from '../explain/voice.ts';
import type { ModelReply } from '../model/adapter.ts';
import { isModelFailure, modelFailure } from '../model/failures.ts';
import type { Model, Usage } from '../model/model.ts';
import { checkAnswer } from './check.ts';
import { type Block, type Document, paragraph } from './document.ts';
import type { Evidence } from './evidence.ts';
import { toMarkdown } from './markdown.ts';

export interface Answer {
  /** What the analysis and the interpreter found. No model had a hand in it. */
  readonly facts: Document;
  /** What a model wrote, with its citations and names checked. */
  readonly commentary?: Document;
  readonly usage?: Usage;
  /** Why the model's part is absent or incomplete. */
  readonly notice?: Localized;
}

export function commentaryOf(model: Model, reply: ModelReply, evidence: Evidence): Omit<Answer, 'facts'> {
  const commentary = checkAnswer(model.mask.restore(reply.text), evidence);
  const notice = reply.ending === 'truncated' ? modelFailure('model-truncated').localized : undefined;
  return { commentary, usage: model.usage, notice };
}

/** Adds a model's commentary to the facts. When the model fails, the facts still stand, with the reason. */
export async function withCommentary(
  facts: Document,
  model: Model | undefined,
  write: (model: Model) => Promise<Omit<Answer, 'facts'>>,
): Promise<Answer> {
  if (!model) return { facts };
  try {
    return { facts, ...(await write(model)) };
  } catch (error) {
    if (!isModelFailure(error)) throw error;
    return { facts, usage: model.usage, notice: error.localized };
  }
}

/** Each part says who wrote it. */
export function answerMarkdown(
  title: string,
  { facts, commentary, usage, notice }: Answer,
  language: Language,
): string {
  const words = new Words(language);
  const label = (text: string): Block => paragraph({ kind: 'strong', text });
  const byModel = label(
    words.pick(
      `Written by the model ${usage?.model}. Its citations and names were checked, but its claims were not.`,
      `モデル ${usage?.model} が書いた文章です。引用と名前の実在は確認済みですが、内容の正しさは未確認です。`,
    ),
  );
  const byAnalysis = label(
    words.pick('From the analysis. No model wrote any of this.', '解析の結果です。モデルは使用していません。'),
  );
  const document = [
    ...(commentary ? [byModel, ...commentary] : []),
    ...(notice ? [paragraph(`⚠ ${notice[language]}`)] : []),
    ...(facts.length > 0 ? [byAnalysis, ...facts] : []),
  ];
  return `# ${toMarkdown([paragraph(title)], language)}\n${toMarkdown(document, language)}`;
}

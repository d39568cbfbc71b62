// The flags and messages of every command that can use a model.
import type { Command } from 'commander';
import type { Approval, AssistantEvent, ModelParams, SentRequest, Usage } from '../../workbench/api/assistant.ts';
import { printResult, say, warn } from '../frame.ts';

export interface ModelOptions {
  readonly json?: boolean;
  readonly showRequest?: boolean;
  readonly fresh?: boolean;
}

export function addModelOptions(command: Command): Command {
  return command
    .option(
      '--show-request',
      say({
        en: 'print what would be sent to the model, and send nothing',
        ja: 'モデルに送る内容を表示する（送信はしない）',
      }),
    )
    .option('--fresh', say({ en: 'do not use cached answers', ja: '保存済みの応答を使わない' }));
}

function describeRequest({ destination, model, request }: SentRequest): string {
  const tools = request.tools ? [`--- tools\n${JSON.stringify(request.tools)}`] : [];
  return [
    `${destination} (${model})`,
    ...request.messages.map(({ role, content }) => `--- ${role}\n${content}`),
    ...tools,
  ].join('\n');
}

function reportUsage({ model, requests, cached, inputTokens, outputTokens, estimated }: Usage): void {
  const about = estimated ? '~' : '';
  warn(
    say({
      en: `${model}: ${requests} request(s), ${cached} from the cache; ${about}${inputTokens} tokens in, ${about}${outputTokens} out.`,
      ja: `${model}: 要求 ${requests} 件（うち保存済み ${cached} 件）、入力 ${about}${inputTokens} トークン、出力 ${about}${outputTokens} トークン。`,
    }),
  );
}

interface Conversation {
  readonly onEvent: (event: AssistantEvent) => void;
  readonly nextInput: () => Approval;
}

/** Runs a request that may use a model. Under `--show-request` it prints the first request instead, and gives undefined. */
export async function withModel<Result extends { readonly usage?: Usage }>(
  options: ModelOptions,
  send: (params: ModelParams, conversation: Conversation) => Promise<Result>,
): Promise<Result | undefined> {
  const held: SentRequest[] = [];
  const conversation: Conversation = {
    onEvent: (event) => event.kind === 'approve' && held.push(event.sending),
    nextInput: () => ({ send: 'no' }),
  };
  const params = { confirm: options.showRequest, fresh: options.fresh || options.showRequest };
  const result = await send(params, conversation).catch((error: unknown) => {
    if (held.length === 0) throw error;
    return undefined;
  });
  if (held.length > 0) {
    printResult(options, held[0], () => describeRequest(held[0]));
    return undefined;
  }
  if (options.showRequest) warn(say({ en: 'Nothing would be sent to a model.', ja: 'モデルに送る内容はありません。' }));
  if (result?.usage) reportUsage(result.usage);
  return result;
}

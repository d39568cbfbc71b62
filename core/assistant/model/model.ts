// The only way to a model: every request is held to the budget, offered for approval, logged, and cached here.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { Message, ModelAdapter, ModelReply, ModelRequest, ToolDefinition } from './adapter.ts';
import { modelFailure } from './failures.ts';
import { Mask, type Masking } from './mask.ts';
import { fill, type PromptLibrary, type PromptName } from './prompts.ts';
import { estimateTokens, requestTokens } from './tokens.ts';

export interface ModelOptions {
  readonly adapter: ModelAdapter;
  readonly name: string;
  /** The endpoint or module, which with the name tells one model's answers from another's. */
  readonly destination: string;
  /** The most that one request may hold. */
  readonly contextTokens: number;
  readonly replyTokens: number;
  readonly masking: Masking;
  readonly prompts: PromptLibrary;
  readonly signal: AbortSignal;
  readonly cache?: { get(key: string): ModelReply | undefined; set(key: string, reply: ModelReply): void };
  /** Called before anything leaves the machine. It may throw to stop the request. */
  readonly beforeSending?: (request: ModelRequest) => void;
}

export interface Usage {
  readonly model: string;
  readonly requests: number;
  /** Requests that the cache answered. They add no tokens. */
  readonly cached: number;
  readonly inputTokens: number;
  readonly outputTokens: number;
  /** The service did not report some of the counts. */
  readonly estimated: boolean;
}

export interface SendOptions {
  readonly tools?: readonly ToolDefinition[];
  readonly maxReplyTokens?: number;
  readonly onText?: (piece: string) => void;
}

/** Reasoning models may show their working first. */
function withoutThinking(text: string): string {
  return text.replace(/^\s*<think>[^]*?(<\/think>|$)/, '').trim();
}

/** Servers with no JSON mode wrap the value in a fence or a sentence. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1));
  } catch {
    return undefined;
  }
}

export function jsonSchemaOf(schema: z.ZodType): Record<string, unknown> {
  const converted: Record<string, unknown> = { ...z.toJSONSchema(schema) };
  delete converted.$schema;
  return converted;
}

/** Serves one piece of work, so that its mask and its usage cover all of that work's requests. */
export class Model {
  readonly mask: Mask;
  usage: Usage;
  private readonly options: ModelOptions;

  constructor(options: ModelOptions) {
    this.options = options;
    this.mask = new Mask(options.masking);
    this.usage = { model: options.name, requests: 0, cached: 0, inputTokens: 0, outputTokens: 0, estimated: false };
  }

  prompt(name: PromptName, values: Readonly<Record<string, string>> = {}): string {
    return fill(this.options.prompts(name), values);
  }

  opening(text: string): Message[] {
    return [
      { role: 'system', content: this.prompt('system') },
      { role: 'user', content: text },
    ];
  }

  /** The tokens that are left in a request that holds these already, less a margin for the tags around data. */
  room(messages: readonly Message[], extras: { schema?: z.ZodType; tools?: readonly ToolDefinition[] } = {}): number {
    const MARGIN = 100;
    const request = extras.schema ? this.withSchema(messages, extras.schema) : { messages, tools: extras.tools };
    return this.options.contextTokens - requestTokens(request) - MARGIN;
  }

  send(messages: readonly Message[], { tools, maxReplyTokens, onText }: SendOptions = {}): Promise<ModelReply> {
    const request = { messages, tools, maxReplyTokens: maxReplyTokens ?? this.options.replyTokens };
    return this.exchange(request, () => true, onText);
  }

  /** A reply of the wrong shape is asked for once more. Masked text in it is left masked. */
  async json<Value>(messages: readonly Message[], schema: z.ZodType<Value>): Promise<Value> {
    const read = ({ text }: ModelReply): z.ZodSafeParseResult<Value> => schema.safeParse(parseJson(text));
    let complaint = '';
    for (let attempt = 0; attempt < 2; attempt++) {
      const request = { ...this.withSchema(messages, schema, complaint), maxReplyTokens: this.options.replyTokens };
      const reply = await this.exchange(request, (each) => read(each).success);
      if (reply.ending === 'truncated') throw modelFailure('model-truncated');
      const parsed = read(reply);
      if (parsed.success) return parsed.data;
      const [{ path, message }] = parsed.error.issues;
      complaint = `${path.join('.') || 'JSON'}: ${message}`.slice(0, 120);
    }
    throw modelFailure('model-bad-reply', complaint);
  }

  /** The instruction joins the last message, because some chat templates refuse two user messages in a row. */
  private withSchema(
    messages: readonly Message[],
    shape: z.ZodType,
    complaint = '',
  ): Omit<ModelRequest, 'maxReplyTokens'> {
    const schema = jsonSchemaOf(shape);
    const last = messages[messages.length - 1];
    const content =
      `${last.content}\n\n${this.prompt('json', { schema: JSON.stringify(schema) })}\n${complaint}`.trim();
    return { messages: [...messages.slice(0, -1), { ...last, content }], schema };
  }

  private async exchange(
    request: ModelRequest,
    usable: (reply: ModelReply) => boolean,
    onText: (piece: string) => void = () => undefined,
  ): Promise<ModelReply> {
    const { adapter, cache, signal, name, destination, contextTokens, beforeSending } = this.options;
    signal.throwIfAborted();
    const size = requestTokens(request);
    if (size > contextTokens) throw modelFailure('model-budget', `${size} > ${contextTokens}`);
    const key = createHash('sha256')
      .update(JSON.stringify([destination, name, request]))
      .digest('hex');
    const known = cache?.get(key);
    if (known) {
      this.usage = { ...this.usage, requests: this.usage.requests + 1, cached: this.usage.cached + 1 };
      return known;
    }
    beforeSending?.(request);
    const raw = await adapter.complete(request, { signal, onText });
    this.count(raw, size);
    const reply = { ...raw, text: withoutThinking(raw.text) };
    if (reply.ending === 'refused') throw modelFailure('model-refused', reply.text);
    const empty = reply.text === '' && !reply.toolCalls?.length;
    if (empty) throw modelFailure(reply.ending === 'truncated' ? 'model-truncated' : 'model-empty');
    if (reply.ending !== 'truncated' && usable(reply)) cache?.set(key, reply);
    return reply;
  }

  private count({ usage, text }: ModelReply, estimatedInput: number): void {
    const before = this.usage;
    this.usage = {
      ...before,
      requests: before.requests + 1,
      inputTokens: before.inputTokens + (usage?.input ?? estimatedInput),
      outputTokens: before.outputTokens + (usage?.output ?? estimateTokens(text)),
      estimated: before.estimated || !usage,
    };
  }
}

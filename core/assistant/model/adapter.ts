// The one interface between the assistant and a model. Users' own adapters implement it, so it may only grow.

export interface ToolCall {
  readonly id: string;
  readonly name: string;
  /** JSON text, as the model wrote it. */
  readonly arguments: string;
}

export type Message =
  | { readonly role: 'system' | 'user'; readonly content: string }
  | { readonly role: 'assistant'; readonly content: string; readonly toolCalls?: readonly ToolCall[] }
  | { readonly role: 'tool'; readonly content: string; readonly toolCallId: string };

export type JsonSchema = Readonly<Record<string, unknown>>;

export interface ToolDefinition {
  readonly name: string;
  readonly description: string;
  readonly parameters: JsonSchema;
}

/** Everything that leaves the machine. */
export interface ModelRequest {
  readonly messages: readonly Message[];
  /** The reply should be JSON of this shape. The prompt says so too, so an adapter may ignore it. */
  readonly schema?: JsonSchema;
  readonly tools?: readonly ToolDefinition[];
  readonly maxReplyTokens: number;
}

export interface CallOptions {
  readonly signal: AbortSignal;
  /** Called with each piece of text as it arrives. */
  readonly onText: (piece: string) => void;
}

export interface TokenUsage {
  readonly input: number;
  readonly output: number;
}

export interface ModelReply {
  readonly text: string;
  /** `truncated` means that the reply stopped at a limit on its length. Absent means `complete`. */
  readonly ending?: 'complete' | 'truncated' | 'refused';
  readonly toolCalls?: readonly ToolCall[];
  /** Estimated by Himotoku when absent. */
  readonly usage?: TokenUsage;
}

export interface ModelAdapter {
  complete(request: ModelRequest, options: CallOptions): Promise<ModelReply>;
  listModels?(signal: AbortSignal): Promise<string[]>;
}

export interface AdapterSettings {
  readonly endpoint: string | undefined;
  readonly model: string;
  readonly apiKey: string | undefined;
  /** The longest wait for the reply to start, and then for each further piece. */
  readonly timeoutSeconds: number;
}

/** The default export of an adapter module. */
export type AdapterFactory = (settings: AdapterSettings) => ModelAdapter | Promise<ModelAdapter>;

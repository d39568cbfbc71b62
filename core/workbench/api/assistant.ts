// Requests for the assistant. Each name starts with `assistant.`.
import type { Answer } from '../../assistant/answer/answer.ts';
import type { Document } from '../../assistant/answer/document.ts';
import type { Subject } from '../../assistant/explain/subject.ts';
import type { Audience } from '../../assistant/explain/voice.ts';
import type { ModelRequest } from '../../assistant/model/adapter.ts';
import type { Usage } from '../../assistant/model/model.ts';
import type { ProposedScenario } from '../../assistant/propose/scenarios.ts';
import type { TestChange } from '../../assistant/propose/test-changes.ts';
import type { TestCase } from '../../testing/format/schema.ts';
import type { EditedFile, NameEntry, Verdict } from './refactor.ts';
import type { Nothing, Request } from './request.ts';

export type { Block, Span } from '../../assistant/answer/document.ts';
export type { Audience, Document, ModelRequest, ProposedScenario, Subject, TestChange, Usage };

/** Kept in the user's configuration folder, as `assistant.yaml`. */
export interface AssistantSettings {
  /** Absent for no model. */
  readonly provider?: 'openai' | 'azure' | 'compatible' | 'module';
  readonly endpoint?: string;
  /** For Azure, the deployment. */
  readonly model?: string;
  readonly apiVersion?: string;
  /** The absolute path of the user's own adapter. It is code, so the window cannot set it. */
  readonly adapter?: string;
  readonly contextTokens?: number;
  readonly replyTokens?: number;
  readonly timeoutSeconds?: number;
  readonly maskLiterals?: boolean;
  readonly maskComments?: boolean;
}

export interface AssistantStatus {
  readonly saved: AssistantSettings;
  /** The model that requests would go to, with the environment's settings laid over the saved ones. */
  readonly active?: { readonly model: string; readonly destination: string };
  /** The environment variables that override saved settings. */
  readonly overriddenBy: readonly string[];
  readonly key: 'none' | 'stored' | 'environment';
  readonly canStoreKey: boolean;
  readonly settingsPath: string;
}

export interface SentRequest {
  readonly time: string;
  readonly destination: string;
  readonly model: string;
  readonly request: ModelRequest;
}

export type AssistantEvent =
  /** The part of an answer that needs no model, so that it can be read while the model writes. */
  | { readonly kind: 'facts'; readonly title: string; readonly facts: Document }
  /** More of the model's text, not yet checked. */
  | { readonly kind: 'text'; readonly piece: string }
  | { readonly kind: 'look-up'; readonly description: string }
  /** The job waits for an `Approval`. */
  | { readonly kind: 'approve'; readonly sending: SentRequest };

export interface Approval {
  /** `all` covers the rest of this job's requests. */
  readonly send: 'this' | 'all' | 'no';
}

export interface ModelParams {
  /** Asks for approval before each request leaves the machine. */
  readonly confirm?: boolean;
  /** Passes over cached answers. */
  readonly fresh?: boolean;
}

export interface TitledAnswer extends Answer {
  readonly title: string;
  readonly markdown: string;
}

export interface RewriteParams extends ModelParams {
  readonly intent: 'refactor' | 'change';
  readonly instruction: string;
  readonly program: string;
  readonly paragraph?: string;
  readonly seconds?: number;
  readonly seed?: number;
}

export interface RewriteResult {
  readonly accepted: boolean;
  readonly summary: string;
  readonly attempts: number;
  readonly objections: Document;
  /** Of the last attempt that could be applied. */
  readonly verdict?: Verdict;
  /** That attempt, for `refactor.review`. For a change, also the suites whose expected values it alters. */
  readonly files: readonly EditedFile[];
  readonly tests?: { readonly checked: number; readonly changes: readonly TestChange[] };
  readonly usage: Usage;
}

type ModelJob<Params, Result> = Request<Params & ModelParams, Result, AssistantEvent, Approval>;

export interface AssistantApi {
  'assistant.status': Request<Nothing, AssistantStatus>;
  /** An empty `key` removes the stored one, and an absent one keeps it. */
  'assistant.saveSettings': Request<
    { readonly settings: Omit<AssistantSettings, 'adapter'>; readonly key?: string },
    AssistantStatus
  >;
  'assistant.models': Request<Nothing, { readonly models: readonly string[] }>;
  /** Sends one fixed sentence, and no source. */
  'assistant.testConnection': Request<Nothing, { readonly usage: Usage }>;
  /** Newest first. */
  'assistant.log': Request<Nothing, { readonly path: string; readonly entries: readonly SentRequest[] }>;
  'assistant.explain': ModelJob<
    { readonly subject: Subject; readonly audience?: Audience; readonly withoutModel?: boolean },
    TitledAnswer
  >;
  'assistant.ask': ModelJob<{ readonly question: string }, TitledAnswer>;
  'assistant.investigate': ModelJob<
    { readonly path: string; readonly index: number; readonly withoutModel?: boolean },
    TitledAnswer
  >;
  'assistant.rewrite': ModelJob<RewriteParams, RewriteResult>;
  'assistant.names': ModelJob<
    { readonly program?: string },
    { readonly names: readonly NameEntry[]; readonly usage: Usage }
  >;
  'assistant.scenarios': ModelJob<
    { readonly program: string },
    { readonly scenarios: readonly ProposedScenario[]; readonly usage: Usage }
  >;
  /** Saves each as a suite in the tests folder. */
  'assistant.saveTests': Request<
    { readonly program: string; readonly tests: readonly TestCase[] },
    { readonly paths: readonly string[] }
  >;
}

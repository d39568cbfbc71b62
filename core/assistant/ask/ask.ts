// Answers a question about the whole system, letting the model look things up with read-only tools.
import * as z from 'zod';
import { InputError } from '../../text/diagnostic.ts';
import { type Answer, commentaryOf } from '../answer/answer.ts';
import { type Block, code, item, section } from '../answer/document.ts';
import { Evidence } from '../answer/evidence.ts';
import { noteShown } from '../listing.ts';
import type { Message, ToolCall } from '../model/adapter.ts';
import { modelFailure } from '../model/failures.ts';
import type { Model } from '../model/model.ts';
import { asData } from '../model/prompts.ts';
import { fitLines } from '../model/tokens.ts';
import type { Workspace } from '../workspace.ts';
import { type Desk, TOOLS } from './tools.ts';

const MOST_ROUNDS = 12;
const MOST_CALLS_A_ROUND = 5;

/** Of the room in a request, what one round's results may take. The rest keeps earlier rounds in view. */
const ROUND_SHARE = 0.45;

const DROPPED = '[Left out to save room. Call the tool again if you need it.]';
const NO_MORE = 'No more look-ups are allowed. Answer now from what you have, and say what you could not check.';
const LOOKED_UP = { en: 'What the model looked up', ja: 'モデルが調べた内容' };

const tools = TOOLS.map(({ name, description, parameters }) => ({ name, description, parameters }));

function resultOf(desk: Desk, call: ToolCall, room: number): string {
  const chosen = TOOLS.find(({ name }) => name === call.name);
  if (!chosen) return `There is no such tool. The tools are ${TOOLS.map(({ name }) => name).join(', ')}.`;
  try {
    const text = fitLines(chosen.run(desk, JSON.parse(call.arguments || '{}')), room);
    noteShown(text, desk.evidence);
    return text === '' ? 'Nothing was found.' : asData(text);
  } catch (error) {
    if (error instanceof z.ZodError) return z.prettifyError(error);
    if (error instanceof InputError || error instanceof SyntaxError) return error.message;
    throw error;
  }
}

/** Drops the oldest results until the conversation fits. */
function makeRoom(model: Model, messages: Message[]): void {
  for (const [position, message] of messages.entries()) {
    if (model.room(messages, { tools }) >= 0) return;
    if (message.role === 'tool') messages[position] = { ...message, content: DROPPED };
  }
}

export interface AskListeners {
  readonly onText?: (piece: string) => void;
  /** The text so far was only a preamble to this look-up. */
  readonly onLookUp?: (description: string) => void;
}

export async function ask(
  workspace: Workspace,
  model: Model,
  question: string,
  { onText, onLookUp }: AskListeners = {},
): Promise<Answer> {
  const desk = { workspace, mask: model.mask, evidence: new Evidence() };
  desk.evidence.addWords(question);
  const messages = model.opening(model.prompt('ask', { question }));
  const room = model.room(messages, { tools }) * ROUND_SHARE;
  const lookUps: Block[] = [];
  for (let round = 1; round <= MOST_ROUNDS + 1; round++) {
    makeRoom(model, messages);
    const reply = await model.send([...messages], { tools, onText });
    const toolCalls = reply.toolCalls?.slice(0, MOST_CALLS_A_ROUND) ?? [];
    if (toolCalls.length === 0) {
      return { facts: section(LOOKED_UP[workspace.language], lookUps), ...commentaryOf(model, reply, desk.evidence) };
    }
    messages.push({ role: 'assistant', content: reply.text, toolCalls });
    for (const call of toolCalls) {
      const description = `${call.name} ${call.arguments}`;
      onLookUp?.(description);
      lookUps.push(item(code(description)));
      const content = round < MOST_ROUNDS ? resultOf(desk, call, room / toolCalls.length) : NO_MORE;
      messages.push({ role: 'tool', toolCallId: call.id, content });
    }
  }
  throw modelFailure('model-bad-reply', `${MOST_ROUNDS} rounds of look-ups`);
}

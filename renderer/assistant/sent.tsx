// Shows requests exactly as they go to a model: before sending, for approval, and afterwards, in the log.
import { ScrollText } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import type { SentRequest } from '../../core/workbench/api/assistant.ts';
import { Button, Dialog, EmptyState, language, Loaded, Page, t, useQuery } from '../kit/index.ts';
import './assistant.css';
import { restorePreferences, useAssistant } from './state.ts';

function RequestText({ request }: Pick<SentRequest, 'request'>): ReactNode {
  const messages = request.messages.map((message) => {
    const calls = 'toolCalls' in message ? JSON.stringify(message.toolCalls) : '';
    return `[${message.role}]\n${message.content}${calls}`;
  });
  const tools = request.tools ? [`[tools]\n${JSON.stringify(request.tools)}`] : [];
  return (
    <pre className="assistant-request" tabIndex={0}>
      {[...messages, ...tools].join('\n\n')}
    </pre>
  );
}

/** Always mounted, so that a job can ask for approval whatever is on screen. */
export function ApprovalDialog(): ReactNode {
  const waiting = useAssistant((state) => state.waiting.at(0));
  useEffect(() => void restorePreferences(), []);
  if (!waiting) return null;
  const { sending, answer } = waiting;
  const actions = (
    <>
      <Button data-autofocus onClick={() => answer({ send: 'no' })}>
        {t({ en: 'Do not send', ja: '送信しない' })}
      </Button>
      <Button onClick={() => answer({ send: 'all' })}>
        {t({ en: 'Send, and its follow-ups too', ja: '続きの要求も含めて送信' })}
      </Button>
      <Button variant="primary" onClick={() => answer({ send: 'this' })}>
        {t({ en: 'Send this request', ja: 'この要求を送信' })}
      </Button>
    </>
  );
  return (
    <Dialog
      wide
      title={{ en: 'Send this to the model?', ja: 'この内容をモデルに送信しますか' }}
      onClose={() => answer({ send: 'no' })}
      actions={actions}
    >
      <p className="mono">
        {sending.destination} ({sending.model})
      </p>
      <RequestText request={sending.request} />
    </Dialog>
  );
}

export function LogView(): ReactNode {
  const finished = useAssistant((state) => state.turns.filter(({ cancel }) => !cancel).length);
  const log = useQuery('assistant.log', {}, { keepPrevious: true });
  const { reload } = log;
  useEffect(reload, [reload, finished]);
  return (
    <Loaded query={log}>
      {({ path, entries }) => (
        <Page>
          <p className="muted mono">{path}</p>
          {entries.length === 0 && (
            <EmptyState
              icon={ScrollText}
              title={{ en: 'Nothing has been sent from this folder', ja: 'このフォルダーからは何も送信していません' }}
            />
          )}
          {entries.map(({ time, destination, model, request }, position) => (
            <details key={`${time} ${entries.length - position}`}>
              <summary>
                {new Date(time).toLocaleString(language())} · {destination} ({model})
              </summary>
              <RequestText request={request} />
            </details>
          ))}
        </Page>
      )}
    </Loaded>
  );
}

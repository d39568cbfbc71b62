// The assistant's panel: what to explain or ask, and the answers so far.
import { BookOpenText, RotateCw, Send, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import {
  Banner,
  Button,
  Checkbox,
  describeError,
  EmptyState,
  IconButton,
  Page,
  Pane,
  ProgressBar,
  runCommand,
} from '../kit/index.ts';
import { Segmented, Select, Spacer, t, TextArea, Toolbar, useQuery, useSelection } from '../kit/index.ts';
import './assistant.css';
import { FactsView, ResultView } from './results.tsx';
import { dismiss, type Job, prefer, start, type Turn, useAssistant } from './state.ts';

const AUDIENCES = [
  { value: 'newcomer', label: { en: 'Newcomer', ja: '初心者向け' } },
  { value: 'reviewer', label: { en: 'Reviewer', ja: 'レビュー向け' } },
] as const;

const INTENTS = [
  { value: 'ask', label: { en: 'Ask about the system', ja: 'システムについて質問' } },
  { value: 'refactor', label: { en: 'Refactor, keeping behaviour', ja: 'リファクタリング（動作は不変）' } },
  { value: 'change', label: { en: 'Change or fix', ja: '仕様変更・不具合修正' } },
] as const;

const EXAMPLES = {
  ask: {
    en: 'Where must I change things to make the postcode 8 digits?',
    ja: '郵便番号を 8 桁にするには、どこを直せばよいですか',
  },
  refactor: { en: 'Replace the nested IFs with an EVALUATE', ja: '入れ子の IF を EVALUATE にまとめてください' },
  change: { en: 'Round the tax instead of cutting it off', ja: '税額の端数を切り捨てから四捨五入に変えてください' },
};

function again({ title, job }: Turn): void {
  start(title, { ...job, params: { ...job.params, fresh: true } } as Job);
}

function TurnView({ turn }: { turn: Turn }): ReactNode {
  const { title, cancel, progress, facts, draft, lookUp, finished, error } = turn;
  return (
    <article className="stack assistant-turn" aria-busy={cancel !== undefined}>
      <div className="row">
        <h3 className="spacer">{t(title)}</h3>
        {!cancel && (
          <IconButton icon={RotateCw} label={{ en: 'Ask again', ja: 'やり直す' }} onClick={() => again(turn)} />
        )}
        <IconButton icon={X} label={{ en: 'Dismiss', ja: '閉じる' }} onClick={() => dismiss(turn)} />
      </div>
      {cancel && <ProgressBar progress={progress} onCancel={cancel} />}
      {cancel && lookUp && <p className="muted mono ellipsis">{lookUp}</p>}
      {error !== undefined && <Banner tone="warning">{t(describeError(error).message)}</Banner>}
      {!finished && draft && (
        <div className="answer">
          <span className="muted">{t({ en: 'From the model, not yet checked', ja: 'モデルの出力（未確認）' })}</span>
          <p className="assistant-draft">{draft}</p>
        </div>
      )}
      {finished ? <ResultView finished={finished} /> : facts && <FactsView facts={facts} />}
    </article>
  );
}

function Composer({ model }: { model: string }): ReactNode {
  const [intent, setIntent] = useState<(typeof INTENTS)[number]['value']>('ask');
  const [text, setText] = useState('');
  const { program, paragraph } = useSelection();
  const confirm = useAssistant((state) => state.confirm);
  const ready = text.trim() !== '' && (intent === 'ask' || program !== undefined);

  function send(): void {
    const title = { en: text, ja: text };
    if (intent === 'ask') start(title, { method: 'assistant.ask', params: { question: text } });
    else if (program)
      start(title, { method: 'assistant.rewrite', params: { intent, instruction: text, program, paragraph } });
    setText('');
  }

  const target =
    [program, paragraph].filter(Boolean).join(' › ') ||
    t({ en: 'Open a program first', ja: '先にプログラムを開いてください' });
  return (
    <div className="stack assistant-composer">
      <Select label={{ en: 'What to do', ja: '依頼の種類' }} value={intent} options={INTENTS} onChange={setIntent} />
      <TextArea
        label={{ en: 'Your request', ja: '依頼の内容' }}
        placeholder={t(EXAMPLES[intent])}
        rows={2}
        value={text}
        onChange={setText}
        onKeyDown={(event) => event.key === 'Enter' && (event.ctrlKey || event.metaKey) && ready && send()}
      />
      <div className="row">
        <span className="muted ellipsis spacer">{intent === 'ask' ? model : target}</span>
        <Button icon={Send} variant="primary" disabled={!ready} onClick={send}>
          {t({ en: 'Send', ja: '送信' })}
        </Button>
      </div>
      <Checkbox
        label={{ en: 'Show each request before it is sent', ja: '送信前に内容を確認する' }}
        value={confirm}
        onChange={(value) => prefer({ confirm: value })}
      />
    </div>
  );
}

export function AssistantPanel(): ReactNode {
  const { turns, audience } = useAssistant();
  const selection = useSelection();
  const status = useQuery('assistant.status', {}, { keepPrevious: true });
  const active = status.data?.active;
  return (
    <Pane>
      <Toolbar>
        <Button
          icon={BookOpenText}
          disabled={!selection.program}
          onClick={() => runCommand('assistant.explain', selection)}
        >
          {t({ en: 'Explain', ja: '説明' })}
        </Button>
        <Spacer />
        <Segmented
          label={{ en: 'Reader', ja: '読み手' }}
          value={audience}
          options={AUDIENCES}
          onChange={(value) => prefer({ audience: value })}
        />
      </Toolbar>
      {/* The key scrolls back to the top, where a new answer appears. */}
      <Page key={turns.at(0)?.id}>
        {status.error !== undefined && <Banner tone="danger">{t(describeError(status.error).message)}</Banner>}
        {turns.map((turn) => (
          <TurnView key={turn.id} turn={turn} />
        ))}
        {turns.length === 0 && (
          <EmptyState
            icon={BookOpenText}
            title={{
              en: 'Put the cursor in a paragraph, and choose Explain',
              ja: '段落にカーソルを置いて「説明」を選んでください',
            }}
            hint={{
              en: 'Selections, fields, programs and jobs can be explained too.',
              ja: '選択範囲、項目、プログラム、ジョブも説明できます。',
            }}
          />
        )}
      </Page>
      {active ? (
        <Composer model={active.model} />
      ) : (
        <p className="muted assistant-composer">
          {t({
            en: 'No model is set, so nothing leaves this machine. Choose one in Settings to ask questions.',
            ja: 'モデルは未設定で、外部には何も送信しません。質問するには設定でモデルを選んでください。',
          })}
        </p>
      )}
    </Pane>
  );
}

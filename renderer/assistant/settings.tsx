// The assistant's section of Settings.
import { type ReactNode, useState } from 'react';
import type { AssistantSettings, AssistantStatus } from '../../core/workbench/api/assistant.ts';
import {
  Banner,
  Button,
  Checkbox,
  describeError,
  Field,
  type Label,
  Loaded,
  refreshQueries,
  request,
  Select,
} from '../kit/index.ts';
import { Spinner, t, TextInput, useQuery } from '../kit/index.ts';

type Draft = Omit<AssistantSettings, 'adapter'>;

const PROVIDERS = [
  { value: 'none', label: { en: 'No model', ja: 'モデルを使わない' } },
  {
    value: 'compatible',
    label: { en: 'OpenAI-compatible (Ollama, llama.cpp, vLLM)', ja: 'OpenAI 互換（Ollama、llama.cpp、vLLM）' },
  },
  { value: 'openai', label: { en: 'OpenAI', ja: 'OpenAI' } },
  { value: 'azure', label: { en: 'Azure OpenAI', ja: 'Azure OpenAI' } },
  { value: 'module', label: { en: 'My own adapter', ja: '独自のアダプター' } },
] as const;

const NUMBERS = [
  { name: 'contextTokens', usual: 8000, label: { en: 'Most tokens in a request', ja: '1 回の要求の上限（トークン）' } },
  { name: 'replyTokens', usual: 4000, label: { en: 'Most tokens in a reply', ja: '1 回の応答の上限（トークン）' } },
  { name: 'timeoutSeconds', usual: 180, label: { en: 'Timeout in seconds', ja: 'タイムアウト（秒）' } },
] as const;

const LABELS = {
  provider: { en: 'Service', ja: 'サービス' },
  endpoint: { en: 'Endpoint', ja: '接続先' },
  model: { en: 'Model, or Azure deployment', ja: 'モデル（Azure ではデプロイ名）' },
  key: { en: 'API key', ja: 'API キー' },
};

function keyHint({ key, canStoreKey }: AssistantStatus): Label {
  if (key === 'environment') return { en: 'Taken from the environment.', ja: '環境変数の値を使います。' };
  if (key === 'stored')
    return { en: "Kept in the system's protected storage.", ja: 'システムの保護領域に保存済みです。' };
  if (canStoreKey)
    return { en: "It goes into the system's protected storage.", ja: 'システムの保護領域に保存します。' };
  return {
    en: 'If the service needs one, set HIMOTOKU_API_KEY before starting.',
    ja: '必要な場合は、起動前に環境変数 HIMOTOKU_API_KEY を設定してください。',
  };
}

function Form({ status }: { status: AssistantStatus }): ReactNode {
  const { adapter, ...saved } = status.saved;
  const [draft, setDraft] = useState<Draft>(saved);
  const [key, setKey] = useState<string>();
  const [models, setModels] = useState<readonly string[]>([]);
  const [outcome, setOutcome] = useState<{ tone: 'success' | 'danger'; text: Label } | 'working'>();
  const set = (changes: Draft): void => setDraft({ ...draft, ...changes });
  const { provider } = draft;

  function saveThen(next: () => Promise<Label>): void {
    setOutcome('working');
    request('assistant.saveSettings', { settings: draft, key })
      .then(() => setKey(undefined))
      .then(next)
      .then((text) => setOutcome({ tone: 'success', text }))
      .catch((error: unknown) => setOutcome({ tone: 'danger', text: describeError(error).message }))
      .finally(refreshQueries);
  }

  async function listModels(): Promise<Label> {
    const found = (await request('assistant.models', {})).models;
    setModels(found);
    return {
      en: `${found.length} model(s): ${found.slice(0, 8).join(', ')}`,
      ja: `モデル ${found.length} 件: ${found.slice(0, 8).join('、')}`,
    };
  }

  async function testConnection(): Promise<Label> {
    const { usage } = await request('assistant.testConnection', {});
    return {
      en: `${usage.model} answered. No source was sent.`,
      ja: `${usage.model} が応答しました。ソースは送信していません。`,
    };
  }

  const overridden = status.overriddenBy.join(', ');
  return (
    <div className="stack">
      {overridden && (
        <Banner>
          {t({
            en: `The environment overrides these settings: ${overridden}`,
            ja: `環境変数が優先されます: ${overridden}`,
          })}
        </Banner>
      )}
      <Field label={LABELS.provider}>
        <Select
          label={LABELS.provider}
          value={provider ?? 'none'}
          options={PROVIDERS}
          onChange={(value) =>
            set({
              provider: value === 'none' ? undefined : value,
              endpoint: value === 'openai' ? undefined : draft.endpoint,
            })
          }
        />
      </Field>
      {provider === 'module' && (
        <p className="muted">
          {adapter ??
            t({
              en: `Give its path as "adapter" in ${status.settingsPath}.`,
              ja: `${status.settingsPath} の adapter にパスを書いてください。`,
            })}
        </p>
      )}
      {provider && (provider !== 'openai' || draft.endpoint) && (
        <Field label={LABELS.endpoint}>
          <TextInput
            label={LABELS.endpoint}
            placeholder={provider === 'azure' ? 'https://NAME.openai.azure.com' : 'http://localhost:11434/v1'}
            value={draft.endpoint ?? ''}
            onChange={(endpoint) => set({ endpoint: endpoint.trim() || undefined })}
          />
        </Field>
      )}
      {provider && (
        <>
          <Field label={LABELS.model}>
            <TextInput
              label={LABELS.model}
              list="assistant-models"
              value={draft.model ?? ''}
              onChange={(model) => set({ model: model.trim() || undefined })}
            />
          </Field>
          <datalist id="assistant-models">
            {models.map((model) => (
              <option key={model} value={model} />
            ))}
          </datalist>
          <Field label={LABELS.key} hint={keyHint(status)}>
            <TextInput
              label={LABELS.key}
              type="password"
              autoComplete="off"
              disabled={!status.canStoreKey}
              value={key ?? ''}
              onChange={setKey}
            />
          </Field>
          {NUMBERS.map(({ name, usual, label }) => (
            <Field key={name} label={label}>
              <TextInput
                label={label}
                type="number"
                placeholder={String(usual)}
                value={String(draft[name] ?? '')}
                onChange={(text) => set({ [name]: text ? Number(text) : undefined })}
              />
            </Field>
          ))}
          <Checkbox
            label={{ en: 'Mask literals', ja: '定数を伏せる' }}
            value={draft.maskLiterals ?? false}
            onChange={(maskLiterals) => set({ maskLiterals })}
          />
          <Checkbox
            label={{ en: 'Mask comments', ja: 'コメントを伏せる' }}
            value={draft.maskComments ?? false}
            onChange={(maskComments) => set({ maskComments })}
          />
        </>
      )}
      <div className="row">
        <Button variant="primary" onClick={() => saveThen(async () => ({ en: 'Saved.', ja: '保存しました。' }))}>
          {t({ en: 'Save', ja: '保存' })}
        </Button>
        {provider && (
          <Button onClick={() => saveThen(listModels)}>{t({ en: 'List models', ja: 'モデルの一覧' })}</Button>
        )}
        {provider && (
          <Button onClick={() => saveThen(testConnection)}>{t({ en: 'Test the connection', ja: '接続を確認' })}</Button>
        )}
        {outcome === 'working' && <Spinner />}
      </div>
      {typeof outcome === 'object' && <Banner tone={outcome.tone}>{t(outcome.text)}</Banner>}
    </div>
  );
}

export function AssistantSettingsSection(): ReactNode {
  const status = useQuery('assistant.status', {}, { keepPrevious: true });
  return <Loaded query={status}>{(data) => <Form status={data} />}</Loaded>;
}

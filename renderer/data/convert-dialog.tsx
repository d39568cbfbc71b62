// Converts the dataset in view to a new file in the folder.
import { type ReactNode, useState } from 'react';
import type { ConversionChoice, DataName, LayoutChoice, Reading } from '../../core/workbench/api/data.ts';
import {
  Banner,
  Button,
  Checkbox,
  describeError,
  Dialog,
  Field,
  ProgressBar,
  Select,
  t,
  TextInput,
  useAction,
} from '../kit/index.ts';
import { CHARSET_OPTIONS, plain } from './choosers.tsx';

const TARGETS = [
  { value: 'csv', label: plain('CSV') },
  { value: 'jsonl', label: plain('JSON Lines') },
  ...CHARSET_OPTIONS,
] as const;
const MOST_PROBLEMS_SHOWN = 100;

const LABELS = {
  to: { en: 'Convert to', ja: '変換先' },
  path: { en: 'New file, in the opened folder', ja: '出力先（開いているフォルダー内の新しいファイル）' },
  gaiji: { en: 'Gaiji table (CSV), if any', ja: '外字表（CSV、任意）' },
};

interface Props {
  readonly source: DataName;
  readonly layout: LayoutChoice;
  readonly reading: Reading;
  readonly onClose: () => void;
}

export function ConvertDialog({ source, layout, reading, onClose }: Props): ReactNode {
  const [to, setTo] = useState<ConversionChoice['to']>(/\.(csv|jsonl)$/i.test(source.name) ? 'cp932' : 'csv');
  const [typedPath, setPath] = useState<string>();
  const [gaiji, setGaiji] = useState('');
  const [lossy, setLossy] = useState(false);
  const { run, cancel, data, error, loading, progress } = useAction('data.convert');
  const path = typedPath ?? `${source.name}.${to}`;
  const start = (): void => void run({ ...reading, source, layout, to, path, lossy, gaiji: gaiji || undefined });
  const actions = (
    <>
      <Button onClick={onClose}>{t({ en: 'Close', ja: '閉じる' })}</Button>
      <Button variant="primary" disabled={loading} onClick={start}>
        {t({ en: 'Convert', ja: '変換' })}
      </Button>
    </>
  );
  const failure = error === undefined ? undefined : describeError(error);
  return (
    <Dialog
      wide
      title={{ en: `Convert ${source.name}`, ja: `${source.name} の変換` }}
      onClose={onClose}
      actions={actions}
    >
      <Field label={LABELS.to}>
        <Select label={LABELS.to} value={to} options={TARGETS} onChange={setTo} />
      </Field>
      <Field label={LABELS.path}>
        <TextInput label={LABELS.path} value={path} onChange={setPath} />
      </Field>
      <Field label={LABELS.gaiji}>
        <TextInput label={LABELS.gaiji} value={gaiji} onChange={setGaiji} />
      </Field>
      <Checkbox
        label={{ en: 'Write even if characters are lost', ja: '失われる文字があっても書き出す' }}
        value={lossy}
        onChange={setLossy}
      />
      {loading && <ProgressBar progress={progress} onCancel={cancel} />}
      {failure && (
        <Banner tone="danger">{`${failure.location ? `${failure.location.file}:${failure.location.line}: ` : ''}${t(failure.message)}`}</Banner>
      )}
      {data && !loading && (
        <Banner tone={!data.written ? 'danger' : data.problemCount > 0 ? 'warning' : 'success'}>
          {t(
            data.written
              ? {
                  en: `Wrote ${data.records} record(s). Problems: ${data.problemCount}.`,
                  ja: `${data.records} 件を書き出しました。問題 ${data.problemCount} 件。`,
                }
              : {
                  en: 'Nothing was written, because characters would be lost.',
                  ja: '失われる文字があるため、書き出していません。',
                },
          )}
        </Banner>
      )}
      {data?.problems.slice(0, MOST_PROBLEMS_SHOWN).map(({ record, offset, field, hex, message }) => (
        <p key={`${offset} ${message.en}`}>
          <span className="mono">{`#${record} @${offset} ${field} X'${hex}'`}</span> {t(message)}
        </p>
      ))}
    </Dialog>
  );
}

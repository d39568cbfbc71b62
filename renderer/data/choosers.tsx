// The controls that choose a dataset, a copybook and a character set.
import { type ReactNode, useId } from 'react';
import type { DataName, Reading } from '../../core/workbench/api/data.ts';
import { baseName, type Label, Select, t, TextInput, useFolder, useQuery } from '../kit/index.ts';

export const CHARSET_OPTIONS = [
  { value: 'cp932', label: { en: 'Shift_JIS (CP932)', ja: 'Shift_JIS (CP932)' } },
  { value: 'utf8', label: { en: 'UTF-8', ja: 'UTF-8' } },
  { value: 'latin1', label: { en: 'Latin-1', ja: 'Latin-1' } },
  { value: 'ibm930', label: { en: 'EBCDIC 930 (kana)', ja: 'EBCDIC 930（カナ）' } },
  { value: 'ibm939', label: { en: 'EBCDIC 939 (lower case)', ja: 'EBCDIC 939（英小文字）' } },
  { value: 'ibm037', label: { en: 'EBCDIC 037', ja: 'EBCDIC 037' } },
  { value: 'ibm1047', label: { en: 'EBCDIC 1047', ja: 'EBCDIC 1047' } },
] as const;

export function plain(text: string): Label {
  return { en: text, ja: text };
}

interface ChooserProps<Value> {
  readonly label: Label;
  readonly value: Value | undefined;
  readonly onChange: (value: Value | undefined) => void;
}

export function SourceChooser({ label, value, onChange }: ChooserProps<DataName>): ReactNode {
  const sources = useQuery('data.sources', {}, { keepPrevious: true }).data?.sources ?? [];
  const key = (source: DataName | undefined): string => (source ? `${source.kind}:${source.name}` : '');
  const options = sources.map((source) => ({
    value: key(source),
    label:
      source.kind === 'file'
        ? plain(source.name)
        : { en: `${source.name} (sandbox)`, ja: `${source.name}（サンドボックス）` },
  }));
  const choose = (chosen: string): void => onChange(sources.find((source) => key(source) === chosen));
  return <Select label={label} value={key(value)} options={[{ value: '', label }, ...options]} onChange={choose} />;
}

/** A text box with suggestions, because an estate can have ten thousand copybooks. */
export function CopybookChooser({
  value,
  onChange,
  fitting,
}: {
  value: string;
  onChange: (text: string) => void;
  fitting: readonly string[];
}): ReactNode {
  const MOST_SUGGESTIONS = 50;
  const list = useId();
  const label = { en: 'Copybook', ja: 'コピー句' };
  const members = useFolder((folder) => folder.members);
  const all = members.filter(({ kind }) => kind === 'copybook').map(({ path }) => path);
  const matching = [...new Set([...fitting, ...all])].filter((path) =>
    path.toUpperCase().includes(value.toUpperCase()),
  );
  return (
    <>
      <TextInput label={label} placeholder={t(label)} list={list} value={value} onChange={onChange} />
      <datalist id={list}>
        {matching.slice(0, MOST_SUGGESTIONS).map((path) => (
          <option
            key={path}
            value={path}
            label={fitting.includes(path) ? t({ en: 'Its length fits', ja: 'レコード長が一致' }) : baseName(path)}
          />
        ))}
      </datalist>
    </>
  );
}

/** The copybook that the text names, by its path or its member name. */
export function useCopybook(text: string): string | undefined {
  const members = useFolder((folder) => folder.members);
  return members.find(({ kind, path, name }) => kind === 'copybook' && (path === text || name === text.toUpperCase()))
    ?.path;
}

export function CharsetChooser({
  label,
  value,
  onChange,
  detected,
}: ChooserProps<NonNullable<Reading['charset']>> & { detected?: string }): ReactNode {
  const automatic = detected
    ? { en: `Guessed: ${detected}`, ja: `推定: ${detected}` }
    : { en: 'Guess the character set', ja: '文字コードを推定' };
  const options = [{ value: 'auto', label: automatic } as const, ...CHARSET_OPTIONS];
  return (
    <Select
      label={label}
      value={value ?? 'auto'}
      options={options}
      onChange={(chosen) => onChange(chosen === 'auto' ? undefined : chosen)}
    />
  );
}

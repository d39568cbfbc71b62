// The opened folder's settings, which are saved in it as himotoku.yaml.
import { useState, type ReactNode } from 'react';
import type { Localized, ProjectSettings } from '../client/types.ts';
import { CHARSET_NAMES, ENCODING_NAMES, FORMAT_NAMES } from '../editor/encodings.ts';
import {
  Banner,
  Button,
  Checkbox,
  Field,
  Loaded,
  notify,
  Select,
  t,
  TextArea,
  useAction,
  useQuery,
  type Label,
} from '../kit/index.ts';

const DIALECT_NAMES: Readonly<Record<NonNullable<ProjectSettings['dialect']>, Label>> = {
  ibm: 'IBM Enterprise COBOL',
  cobol85: 'COBOL-85',
  microfocus: 'Micro Focus',
  fujitsu: { en: 'Fujitsu', ja: '富士通' },
  gnucobol: 'GnuCOBOL',
};

interface Caption {
  readonly label: Localized;
  readonly hint: Localized;
}

const CHOICES: readonly (Caption & {
  key: 'encoding' | 'format' | 'dialect' | 'charset';
  names: Readonly<Record<string, Label>>;
})[] = [
  {
    key: 'encoding',
    names: ENCODING_NAMES,
    label: { en: 'Source encoding', ja: 'ソースの文字コード' },
    hint: {
      en: 'Detected for each file. Name one if text looks garbled.',
      ja: 'ファイルごとに判定します。文字化けする場合は指定してください。',
    },
  },
  {
    key: 'format',
    names: FORMAT_NAMES,
    label: { en: 'Reference format', ja: '正書法' },
    hint: { en: 'Which columns hold code.', ja: 'どの桁にコードを書く形式かを指定します。' },
  },
  {
    key: 'dialect',
    names: DIALECT_NAMES,
    label: { en: 'Compiler', ja: 'コンパイラー' },
    hint: {
      en: 'Decides reserved words and rules. By default, IBM with common extensions.',
      ja: '予約語と言語規則が決まります。既定は、一般的な拡張も受け付ける IBM です。',
    },
  },
  {
    key: 'charset',
    names: CHARSET_NAMES,
    label: { en: 'Character set of data', ja: '実行時の文字コード' },
    hint: {
      en: 'How running programs store text, and so how it sorts. Choose EBCDIC to match a mainframe.',
      ja: '実行中のデータの表現と、文字の大小順が決まります。メインフレームに合わせるには EBCDIC を選びます。',
    },
  },
];

const LISTS: readonly (Caption & { key: 'libraries' | 'exclude' | 'entryPoints' })[] = [
  {
    key: 'libraries',
    label: { en: 'Library order', ja: 'ライブラリーの優先順' },
    hint: {
      en: 'Subfolders, one a line. When members share a name, the first wins.',
      ja: 'サブフォルダーを 1 行に 1 つ書きます。同名のメンバーは、先に書いたほうを使います。',
    },
  },
  {
    key: 'exclude',
    label: { en: 'Leave out', ja: '対象外にするもの' },
    hint: { en: 'Files and subfolders, one a line.', ja: 'ファイルやサブフォルダーを 1 行に 1 つ書きます。' },
  },
  {
    key: 'entryPoints',
    label: { en: 'Entry points', ja: '起点となるプログラム' },
    hint: {
      en: 'Programs that something outside this folder starts, one a line.',
      ja: 'このフォルダーの外から起動されるプログラムを、1 行に 1 つ書きます。',
    },
  },
];

function withoutBlankLines(settings: ProjectSettings): ProjectSettings {
  const lists = LISTS.map(({ key }) => {
    const lines = settings[key]?.map((line) => line.trim()).filter(Boolean);
    return [key, lines?.length ? lines : undefined] as const;
  });
  return { ...settings, ...Object.fromEntries(lists) };
}

function ProjectForm({ saved, onSaved }: { saved: ProjectSettings; onSaved: () => void }): ReactNode {
  const [draft, setDraft] = useState(saved);
  const save = useAction('settings.saveProject');
  async function submit(): Promise<void> {
    if (!(await save.run(withoutBlankLines(draft)))) return;
    notify({ en: 'Saved in himotoku.yaml.', ja: 'himotoku.yaml に保存しました。' }, 'success');
    onSaved();
  }

  return (
    <>
      {CHOICES.map(({ key, names, label, hint }) => (
        <Field key={key} label={label} hint={hint}>
          <Select
            label={label}
            value={draft[key] ?? ''}
            options={[
              { value: '', label: { en: 'Automatic', ja: '自動' } },
              ...Object.entries(names).map(([value, name]) => ({ value, label: name })),
            ]}
            onChange={(value) => setDraft({ ...draft, [key]: value || undefined })}
          />
        </Field>
      ))}
      {LISTS.map(({ key, label, hint }) => (
        <Field key={key} label={label} hint={hint}>
          <TextArea
            className="mono"
            rows={2}
            label={label}
            value={draft[key]?.join('\n') ?? ''}
            onChange={(text) => setDraft({ ...draft, [key]: text.split('\n') })}
          />
        </Field>
      ))}
      <div className="field">
        <Checkbox
          label={{ en: 'Compile debugging lines (D in column 7)', ja: 'デバッグ行（7 桁目が D の行）をコンパイルする' }}
          value={draft.debugLines ?? false}
          onChange={(value) => setDraft({ ...draft, debugLines: value || undefined })}
        />
      </div>
      {save.error && <Banner tone="danger">{t(save.error.message)}</Banner>}
      <Button
        variant="primary"
        disabled={JSON.stringify(draft) === JSON.stringify(saved) || save.loading}
        onClick={() => void submit()}
      >
        {t({ en: 'Save in himotoku.yaml', ja: 'himotoku.yaml に保存' })}
      </Button>
    </>
  );
}

export function ProjectSettingsSection(): ReactNode {
  const query = useQuery('settings.read', {});
  return (
    <Loaded query={query}>
      {({ project = {} }) => <ProjectForm key={JSON.stringify(project)} saved={project} onSaved={query.reload} />}
    </Loaded>
  );
}

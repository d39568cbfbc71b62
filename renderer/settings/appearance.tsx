// Settings for how the window looks.
import type { ReactNode } from 'react';
import { changePreferences } from '../frame/session.ts';
import { Checkbox, Field, Segmented, Select } from '../kit/controls.tsx';
import { attempt } from '../state/overlays.ts';
import { usePreferences, type Preferences } from '../state/preferences.ts';

const LANGUAGE = { en: 'Language', ja: '表示言語' };
const THEME = { en: 'Theme', ja: '配色' };
const CODE_SIZE = { en: 'Size of code', ja: 'コードの文字サイズ' };
const CODE_SIZES = [11, 12, 13, 14, 15, 16, 18, 20, 24];

function change(preferences: Partial<Preferences>): void {
  attempt(() => changePreferences(preferences));
}

export function LanguageChoice(): ReactNode {
  return (
    <Segmented
      label={LANGUAGE}
      value={usePreferences().language}
      options={[
        { value: 'ja', label: '日本語' },
        { value: 'en', label: 'English' },
      ]}
      onChange={(language) => change({ language })}
    />
  );
}

export function AppearanceSettings(): ReactNode {
  const preferences = usePreferences();
  return (
    <>
      <Field label={LANGUAGE}>
        <LanguageChoice />
      </Field>
      <Field label={THEME}>
        <Segmented
          label={THEME}
          value={preferences.theme}
          options={[
            { value: 'system', label: { en: 'As the system', ja: 'OS に合わせる' } },
            { value: 'light', label: { en: 'Light', ja: 'ライト' } },
            { value: 'dark', label: { en: 'Dark', ja: 'ダーク' } },
          ]}
          onChange={(theme) => change({ theme })}
        />
      </Field>
      <Field label={CODE_SIZE}>
        <Select
          label={CODE_SIZE}
          value={String(preferences.codeSize)}
          options={CODE_SIZES.map((size) => ({ value: String(size), label: `${size} px` }))}
          onChange={(size) => change({ codeSize: Number(size) })}
        />
      </Field>
      <Checkbox
        label={{
          en: 'Explain COBOL keywords under the pointer',
          ja: 'COBOL の予約語にポインターを合わせたときに説明を表示する',
        }}
        value={preferences.keywordHovers}
        onChange={(keywordHovers) => change({ keywordHovers })}
      />
    </>
  );
}

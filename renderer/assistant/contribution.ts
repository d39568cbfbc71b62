// What the assistant feature adds to the window.
import { BookOpenText, FlaskConical, Languages, ScrollText } from 'lucide-react';
import { type Contribution, defineTab, memberOf, type Selection } from '../kit/index.ts';
import { AssistantPanel } from './panel.tsx';
import { ApprovalDialog, LogView } from './sent.tsx';
import { AssistantSettingsSection } from './settings.tsx';
import { explain, PANEL, start } from './state.ts';

const LOG_TITLE = { en: 'What was sent to models', ja: 'モデルへの送信記録' };
const NAMES_TITLE = { en: 'Ask the model for the remaining Japanese names', ja: '残りの日本語名をモデルに提案させる' };
const SCENARIOS_TITLE = { en: 'Ask the model for test scenarios', ja: 'テストのシナリオをモデルに提案させる' };

const logTab = defineTab<object>({ id: 'assistant.log', icon: ScrollText, title: () => LOG_TITLE, component: LogView });

function jobOf({ file }: Selection): string | undefined {
  const member = file === undefined ? undefined : memberOf(file);
  return member?.kind === 'job' ? member.name : undefined;
}

/** The narrowest thing that is selected: some lines, a paragraph, or the whole member. */
function explainSelection(selection: Selection): void {
  const { program, paragraph, location } = selection;
  const job = jobOf(selection);
  if (job) return explain({ kind: 'job', job }, job);
  if (!program) return;
  if (paragraph && location && location.endLine > location.line) {
    const { file, line } = location;
    const endLine = location.endColumn === 1 ? location.endLine - 1 : location.endLine;
    explain({ kind: 'selection', program, file, line, endLine }, `${program} ${line}–${endLine}`);
  } else {
    explain(paragraph ? { kind: 'paragraph', program, paragraph } : { kind: 'program', program }, paragraph ?? program);
  }
}

const inProgram = ({ program }: Selection): boolean => program !== undefined;

export const contribution: Contribution = {
  views: [
    {
      id: PANEL,
      dock: 'right',
      title: { en: 'Assistant', ja: 'アシスタント' },
      icon: BookOpenText,
      component: AssistantPanel,
    },
  ],
  tabs: [logTab],
  settings: [{ id: 'assistant', title: { en: 'Assistant', ja: 'アシスタント' }, component: AssistantSettingsSection }],
  statusItems: [ApprovalDialog],
  commands: [
    {
      id: 'assistant.explain',
      title: { en: 'Explain this', ja: 'この部分を説明' },
      shortTitle: { en: 'Explain', ja: '説明' },
      icon: BookOpenText,
      keys: 'Mod+I',
      menus: ['toolbar', 'editor', 'explorer'],
      when: (selection) => inProgram(selection) || jobOf(selection) !== undefined,
      run: explainSelection,
    },
    {
      id: 'assistant.explainField',
      title: { en: 'Explain this field', ja: 'この項目を説明' },
      menus: ['editor'],
      when: (selection) => inProgram(selection) && selection.field !== undefined,
      run: ({ program, field, location }) =>
        program && field && explain({ kind: 'field', program, field, at: location }, field),
    },
    {
      id: 'assistant.explainProgram',
      title: { en: 'Explain the whole program', ja: 'プログラム全体を説明' },
      menus: ['editor'],
      when: inProgram,
      run: ({ program }) => program && explain({ kind: 'program', program }, program),
    },
    {
      id: 'assistant.names',
      title: NAMES_TITLE,
      icon: Languages,
      run: ({ program }) => start(NAMES_TITLE, { method: 'assistant.names', params: { program } }),
    },
    {
      id: 'assistant.scenarios',
      title: SCENARIOS_TITLE,
      icon: FlaskConical,
      when: inProgram,
      run: ({ program }) => program && start(SCENARIOS_TITLE, { method: 'assistant.scenarios', params: { program } }),
    },
    { id: 'assistant.log', title: LOG_TITLE, icon: ScrollText, run: () => logTab.open({}) },
  ],
};

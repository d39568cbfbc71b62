// The steps of the product's loop, as the welcome and start pages tell them.
import { FileDiff, FlaskConical, MessageSquareText, Workflow } from 'lucide-react';

export const LOOP = [
  {
    feature: 'analysis',
    commands: ['analysis.system', 'analysis.job', 'analysis.crud'],
    icon: Workflow,
    title: { en: 'See how it works', ja: '仕組みを見る' },
    text: {
      en: 'Call graphs, job flows, and where each value comes from and goes.',
      ja: '呼び出し関係やジョブの流れ、値の出どころと行き先を図で確かめます。',
    },
  },
  {
    feature: 'assistant',
    commands: ['view.assistant.panel'],
    icon: MessageSquareText,
    title: { en: 'Have it explained', ja: '解説を読む' },
    text: {
      en: 'Plain explanations that cite their lines, with or without a model.',
      ja: '根拠の行を示しながら処理を解説します。AI モデルがなくても使えます。',
    },
  },
  {
    feature: 'testing',
    commands: ['view.testing.explorer', 'sandbox.terminal'],
    icon: FlaskConical,
    title: { en: 'Pin its behaviour', ja: '動作をテストで固める' },
    text: {
      en: 'Generate tests from source alone, and run them with no host.',
      ja: 'ソースだけからテストを生成し、ホストなしで実行します。',
    },
  },
  {
    feature: 'refactor',
    commands: ['refactor.names', 'refactor.verify'],
    icon: FileDiff,
    title: { en: 'Change it safely', ja: '安全に書き換える' },
    text: {
      en: 'Rename to Japanese or refactor, and export a checked patch.',
      ja: '名前の日本語化やリファクタリングを、検証済みのパッチにします。',
    },
  },
] as const;

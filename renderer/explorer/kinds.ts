// The name and icon of each kind of member and of symbol.
import {
  Box,
  Braces,
  Cpu,
  Database,
  File,
  FileCode2,
  FileCog,
  Files,
  Flag,
  HardDrive,
  Layers,
  ListChecks,
  ListOrdered,
  Monitor,
  Network,
  Pilcrow,
  Rows3,
  Variable,
  type LucideIcon,
} from 'lucide-react';
import type { Localized, MemberKind } from '../client/types.ts';
import type { Tone } from '../state/marks.ts';

interface Kind {
  readonly title: Localized;
  readonly icon: LucideIcon;
  readonly tone: Tone;
}

export const MEMBER_KINDS: Readonly<Record<MemberKind, Kind>> = {
  program: { title: { en: 'Programs', ja: 'プログラム' }, icon: FileCode2, tone: 'accent' },
  copybook: { title: { en: 'Copybooks', ja: 'コピー句' }, icon: Files, tone: 'teal' },
  job: { title: { en: 'Jobs', ja: 'ジョブ' }, icon: ListChecks, tone: 'warning' },
  procedure: { title: { en: 'JCL procedures', ja: 'カタログプロシージャ' }, icon: ListOrdered, tone: 'warning' },
  bms: { title: { en: 'Screens (BMS)', ja: '画面定義 (BMS)' }, icon: Monitor, tone: 'purple' },
  csd: { title: { en: 'CICS definitions', ja: 'CICS 資源定義' }, icon: FileCog, tone: 'purple' },
  ddl: { title: { en: 'Tables (DDL)', ja: 'テーブル定義 (DDL)' }, icon: Database, tone: 'success' },
  dbd: { title: { en: 'IMS databases', ja: 'IMS DBD' }, icon: Network, tone: 'success' },
  psb: { title: { en: 'IMS PSBs', ja: 'IMS PSB' }, icon: Network, tone: 'success' },
  assembler: { title: { en: 'Assembler', ja: 'アセンブラー' }, icon: Cpu, tone: 'neutral' },
  pli: { title: { en: 'PL/I', ja: 'PL/I' }, icon: Braces, tone: 'neutral' },
  'control-cards': { title: { en: 'Control cards', ja: '制御カード' }, icon: Rows3, tone: 'neutral' },
  other: { title: { en: 'Other files', ja: 'その他' }, icon: File, tone: 'neutral' },
};

const SYMBOL_KINDS: Partial<Record<string, Kind>> = {
  program: { ...MEMBER_KINDS.program, title: { en: 'Program', ja: 'プログラム' } },
  copybook: { ...MEMBER_KINDS.copybook, title: { en: 'Copybook', ja: 'コピー句' } },
  division: { title: { en: 'Division', ja: '部' }, icon: Box, tone: 'neutral' },
  section: { title: { en: 'Section', ja: '節' }, icon: Layers, tone: 'warning' },
  paragraph: { title: { en: 'Paragraph', ja: '段落' }, icon: Pilcrow, tone: 'purple' },
  file: { title: { en: 'File', ja: 'ファイル' }, icon: HardDrive, tone: 'success' },
  item: { title: { en: 'Data item', ja: 'データ項目' }, icon: Variable, tone: 'teal' },
  'condition-name': { title: { en: 'Condition name', ja: '条件名' }, icon: Flag, tone: 'teal' },
};

export function symbolKind(kind: string): Kind {
  return SYMBOL_KINDS[kind] ?? { title: { en: 'Name', ja: '名前' }, icon: Variable, tone: 'neutral' };
}

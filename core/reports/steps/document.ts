// The step count as a document.
import type { MemberKind } from '../../mainframe/codebase.ts';
import type { Language } from '../../text/localized.ts';
import { fileCell, Writer, type Block, type Column, type Document } from '../document/document.ts';
import { KIND_LABELS } from '../labels.ts';
import type { ProgramSteps, StepCount, StepOptions, Steps, Subtotal } from './count.ts';

const CLASSES: readonly Column<Steps>[] = [
  ['Effective', '有効行', ({ effective }) => effective],
  ['Comment', 'コメント行', ({ comment }) => comment],
  ['Blank', '空行', ({ blank }) => blank],
];

const STEPS: readonly Column<Steps>[] = [['Lines', '総行数', ({ total }) => total], ...CLASSES];

const NAME_AND_FILE: readonly Column<{ readonly name: string; readonly file: string }>[] = [
  ['Name', '名前', ({ name }) => name],
  ['File', 'ファイル', ({ file }) => fileCell(file)],
];

const PARTS = [
  ['written', 'Written', '直接記述'],
  ['included', 'Included', 'COPY 展開'],
  ['declaration', 'Declaration', '宣言部'],
  ['procedure', 'Procedure', '手続き部'],
] as const;

const PART_COLUMNS = PARTS.flatMap(([part, en, ja]): Column<ProgramSteps>[] => [
  [`${en}: lines`, `${ja} 総行数`, ({ parts }) => parts[part].total],
  [`${en}: effective`, `${ja} 有効行`, ({ parts }) => parts[part].effective],
]);

function notes(writer: Writer, { programs, uncounted }: StepCount, { depth }: StepOptions): Block[] {
  const short = programs.filter(({ missingCopybooks }) => missingCopybooks.length > 0).length;
  const blocks = [
    writer.paragraph(
      'These subtotals count each member once, as written. In the list of programs, the first four figures are after expansion.',
      'この表は、各メンバーを書かれたとおりに 1 回ずつ数えたものです。プログラム別の表では、最初の 4 つの数値が COPY 展開後の行数です。',
    ),
    writer.paragraph(
      'A COBOL comment has * or / in column 7, or holds only a *> comment. A blank line has nothing in columns 7 to 72. Every other line is effective.',
      'COBOL のコメント行は、7 桁目が * か / の行と、*> のコメントだけの行です。空行は 7～72 桁目に何もない行です。それ以外を有効行とします。',
    ),
    writer.paragraph(
      `A COPY statement counts as written in place, and its expansion as included, once for each use. Levels of COPY expanded: ${depth ?? 'all'}. Copybooks that the system supplies, or that are generated from BMS, add no lines.`,
      `COPY 文は直接記述、展開された行は COPY 展開として、使用するたびに数えます。展開する深さ: ${depth ?? '制限なし'}。システム提供のコピー句と、BMS から生成したコピー句は数えません。`,
    ),
  ];
  if (short > 0) {
    blocks.push(
      writer.warning(
        `Programs whose count falls short because a copybook is missing: ${short}.`,
        `${short} 本のプログラムは、コピー句が見つからないため、行数が実際より少なくなっています。`,
      ),
    );
  }
  if (uncounted.length > 0) {
    const paths = writer.list(uncounted);
    blocks.push(writer.warning(`Not analysed, so not counted: ${paths}`, `解析できず、数えていないメンバー: ${paths}`));
  }
  return blocks;
}

export function stepsDocument(count: StepCount, options: StepOptions, language: Language): Document {
  const writer = new Writer(language);
  const totalled: Writer['table'] = (subjects, columns) => writer.totalled(writer.table(subjects, columns));
  const kind: Column<{ readonly kind: MemberKind }> = ['Kind', '種別', (row) => KIND_LABELS[row.kind][language]];
  const subtotal: Column<Subtotal>[] = [
    kind,
    ['Members', '本数', ({ members }) => members],
    ...STEPS,
    ['Included by COPY', 'COPY 展開', ({ included }) => included],
  ];
  const programs = totalled(count.programs, [
    ...NAME_AND_FILE,
    ...STEPS,
    ...PART_COLUMNS,
    ['Missing copybooks', '不足コピー句', ({ missingCopybooks }) => writer.list(missingCopybooks)],
  ]);
  const copybooks = writer.table(count.copybooks, [
    ...NAME_AND_FILE,
    ...STEPS,
    ['Uses', '使用回数', ({ uses }) => uses],
    ['Users', '使用本数', ({ users }) => users.length],
    ['Cumulative lines', '延べ行数', ({ cumulative }) => cumulative],
    ['Used by', '使用プログラム', ({ users }) => writer.list(users)],
  ]);
  const tags = writer.table(count.tags ?? [], [
    ['Tag', '識別領域', ({ tag }) => tag || writer.say('(none)', '（なし）')],
    ['Members', '本数', ({ members }) => members],
    ...STEPS,
  ]);
  const folders = totalled(count.folders, [['Folder', 'フォルダー', ({ folder }) => folder], ...subtotal]);
  const chapters = [
    writer.chapter('summary', 'Summary', '集計', [totalled(count.kinds, subtotal), ...notes(writer, count, options)]),
    writer.chapter('programs', 'Programs', 'プログラム', [programs]),
    ...writer.listing('copybooks', 'Copybooks', 'コピー句', writer.totalled(copybooks, [7])),
    ...writer.listing(
      'others',
      'JCL and others',
      'JCL ほか',
      totalled(count.others, [kind, ...NAME_AND_FILE, ...STEPS]),
    ),
    ...writer.listing('folders', 'By folder', 'フォルダー別', folders),
    ...writer.listing('tags', 'By tag', '識別領域別', writer.totalled(tags, [1])),
  ];
  return { name: 'steps', title: writer.say('Step count', 'ステップ数'), language, chapters, mainChapter: 'programs' };
}

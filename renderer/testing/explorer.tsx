// The test explorer: every suite in the folder, with the latest result of each test.
import {
  Bug,
  Circle,
  CircleCheck,
  CircleX,
  Dna,
  Download,
  Eye,
  FileWarning,
  FlaskConical,
  Play,
  SearchCheck,
  ShieldCheck,
  Sparkles,
} from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ProgramCoverage, SuiteListing, TestReport } from '../../core/workbench/api/testing.ts';
import { investigate } from '../assistant/state.ts';
import { debugTest } from '../debugger/session.ts';
import {
  Badge,
  Button,
  Checkbox,
  EmptyState,
  IconButton,
  Loaded,
  openLocation,
  Pane,
  ProgressBar,
  SearchInput,
  Select,
  showMenu,
  t,
  Toolbar,
  Tree,
  useQuery,
  useSelection,
  type TreeNode,
} from '../kit/index.ts';
import { coverageTab, percentCovered } from './coverage-tab.tsx';
import { toggleCoverage, useCoverage } from './gutter.ts';
import { exportResults, generateTests, resultKey, runTests, runTestsOf, useTesting } from './store.ts';
import { INVESTIGATE, testTab, type TestId } from './test-tab.tsx';

const BUDGETS = [
  { value: '5', label: { en: 'Up to 5 s each', ja: '1 本最大 5 秒' } },
  { value: '30', label: { en: 'Up to 30 s each', ja: '1 本最大 30 秒' } },
  { value: '300', label: { en: 'Up to 5 min each', ja: '1 本最大 5 分' } },
];

const RUN = { en: 'Run', ja: '実行' };

function verdictOf(passed: boolean | undefined): Pick<TreeNode, 'icon' | 'tone'> {
  if (passed === undefined) return { icon: Circle, tone: 'neutral' };
  return passed ? { icon: CircleCheck, tone: 'success' } : { icon: CircleX, tone: 'danger' };
}

function testNode(test: TestId, result: TestReport | undefined): TreeNode {
  // A generated name starts with its paragraph, which would crowd out the part that tells tests apart.
  const [, place, subject = test.name] = /^(\S+): (.+)$/.exec(test.name) ?? [];
  return {
    id: `${test.index} ${test.path}`,
    label: subject,
    description: place,
    tooltip: test.name,
    ...verdictOf(result?.passed),
    onOpen: () => testTab.open(test),
    menu: () => [
      { label: RUN, icon: Play, run: () => runTests({ paths: [test.path], index: test.index }) },
      { label: { en: 'Debug', ja: 'デバッグ' }, icon: Bug, run: () => debugTest(test) },
      { label: INVESTIGATE, icon: SearchCheck, run: () => investigate(test.path, test.index, test.name) },
    ],
  };
}

interface Row {
  readonly test: TestId;
  readonly result: TestReport | undefined;
}

function programNode(
  program: string,
  all: readonly Row[],
  shown: readonly Row[],
  coverage: ProgramCoverage | undefined,
): TreeNode {
  const failed = all.filter(({ result }) => result?.passed === false).length;
  const passed = all.filter(({ result }) => result?.passed).length;
  const summary: TreeNode = {
    id: `coverage ${program}`,
    label: t({ en: 'Coverage and findings', ja: 'カバレッジと検出事項' }),
    icon: ShieldCheck,
    tone: 'accent',
    onOpen: () => coverageTab.open({ program }),
  };
  return {
    id: program,
    label: program,
    description: t(
      failed > 0
        ? { en: `${failed} failed`, ja: `失敗 ${failed} 件` }
        : { en: `${all.length} tests`, ja: `${all.length} 件` },
    ),
    ...verdictOf(failed > 0 ? false : passed === all.length ? true : undefined),
    trailing: coverage && (
      <Badge title={t({ en: 'Branches reached from the entry', ja: '入口からの分岐網羅率' })}>
        {percentCovered(coverage.totals)}
      </Badge>
    ),
    startsOpen: failed > 0 || shown.length < all.length || undefined,
    children: [summary, ...shown.map(({ test, result }) => testNode(test, result))],
    menu: () => [
      { label: RUN, icon: Play, run: () => runTestsOf(program) },
      {
        label: { en: 'Try mutants', ja: 'ミュータントで評価' },
        icon: Dna,
        run: () => runTestsOf(program, true).then(() => coverageTab.open({ program })),
      },
      { label: { en: 'Generate again', ja: '再生成' }, icon: Sparkles, run: () => generateTests([program]) },
    ],
  };
}

function Suites({ suites }: { suites: readonly SuiteListing[] }): ReactNode {
  const results = useTesting((state) => state.results);
  const coverages = useCoverage(({ byProgram }) => byProgram);
  const [filter, setFilter] = useState('');
  const [failedOnly, setFailedOnly] = useState(false);
  const programs = [...new Set(suites.flatMap(({ program }) => program ?? []))];
  const nodes = programs.flatMap((program) => {
    const rows = suites
      .filter((suite) => suite.program === program)
      .flatMap(({ path, tests }) =>
        tests.map(({ name }, index) => ({
          test: { path, index, name },
          result: results[resultKey(path, index, name)],
        })),
      );
    const shown = rows.filter(
      ({ test, result }) =>
        (!failedOnly || result?.passed === false) &&
        `${program} ${test.name}`.toUpperCase().includes(filter.toUpperCase()),
    );
    return shown.length > 0 || rows.length === 0 ? [programNode(program, rows, shown, coverages[program])] : [];
  });
  const unreadable = suites.flatMap(({ path, problem }): TreeNode[] =>
    problem
      ? [
          {
            id: path,
            label: path,
            description: t(problem.message),
            tooltip: t(problem.message),
            icon: FileWarning,
            tone: 'danger',
            onOpen: () => openLocation(problem.location ?? { file: path }),
          },
        ]
      : [],
  );
  return (
    <>
      <Toolbar>
        <SearchInput label={{ en: 'Filter tests', ja: 'テストを絞り込む' }} value={filter} onChange={setFilter} />
        <Checkbox label={{ en: 'Failed', ja: '失敗のみ' }} value={failedOnly} onChange={setFailedOnly} />
      </Toolbar>
      <Tree
        label={{ en: 'Tests', ja: 'テスト' }}
        nodes={[...unreadable, ...nodes]}
        openDepth={programs.length === 1 ? 1 : 0}
      />
    </>
  );
}

export function TestExplorer(): ReactNode {
  const suites = useQuery('testing.list', {});
  const { program } = useSelection();
  const work = useTesting((state) => state.work);
  const seconds = useTesting((state) => state.seconds);
  return (
    <Pane>
      <Toolbar>
        <Button
          icon={Sparkles}
          variant="primary"
          className="test-generate"
          disabled={work !== undefined}
          onClick={() => generateTests(program === undefined ? undefined : [program])}
        >
          {t(
            program
              ? { en: `Generate for ${program}`, ja: `${program} のテストを生成` }
              : { en: 'Generate for all', ja: '全プログラムのテストを生成' },
          )}
        </Button>
        <Select
          label={{ en: 'Time for each program', ja: '1 プログラムあたりの時間' }}
          options={BUDGETS}
          value={String(seconds)}
          onChange={(value) => useTesting.setState({ seconds: Number(value) })}
        />
      </Toolbar>
      {work && <ProgressBar label={work.title} progress={work.progress} onCancel={() => work.controller.abort()} />}
      <Loaded query={suites}>
        {(list) =>
          list.length > 0 ? (
            <Suites suites={list} />
          ) : (
            <EmptyState
              icon={FlaskConical}
              title={{ en: 'No tests yet', ja: 'テストはまだありません' }}
              hint={{
                en: 'Generate tests that pin what a program does today. They are saved as YAML in the tests folder.',
                ja: 'プログラムの現在の動作を固定するテストを生成できます。tests フォルダーに YAML で保存します。',
              }}
            />
          )
        }
      </Loaded>
    </Pane>
  );
}

export function TestActions(): ReactNode {
  const visible = useCoverage((state) => state.visible);
  const formats = [
    { label: 'JUnit XML', run: () => exportResults('junit') },
    { label: 'LCOV', run: () => exportResults('lcov') },
    { label: { en: 'Branch coverage CSV', ja: '分岐カバレッジ CSV' }, run: () => exportResults('csv') },
  ];
  return (
    <>
      <IconButton icon={Play} label={{ en: 'Run all tests', ja: 'すべてのテストを実行' }} onClick={() => runTests()} />
      <IconButton
        icon={Eye}
        label={{ en: 'Show coverage in the editor', ja: 'エディターにカバレッジを表示' }}
        pressed={visible}
        onClick={toggleCoverage}
      />
      <IconButton
        icon={Download}
        label={{ en: 'Export results', ja: '結果を出力' }}
        onClick={(event) => showMenu(event, formats)}
      />
    </>
  );
}

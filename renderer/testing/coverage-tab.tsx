// How well one program is tested: its coverage, the branches missed, the crashes found and the mutants that survive.
import { Dna, Play, ShieldCheck, Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import type {
  BranchCoverage,
  CoverageTotals,
  GeneratedProgram,
  MutationReport,
  ProgramCoverage,
} from '../../core/workbench/api/testing.ts';
import {
  attempt,
  Badge,
  Banner,
  Button,
  defineTab,
  EmptyState,
  Meter,
  Page,
  Pane,
  runCommand,
  Section,
  SourceLink,
  Spacer,
  t,
  Toolbar,
  type Label,
} from '../kit/index.ts';
import { useCoverage } from './gutter.ts';
import { generateTests, runTestsOf, useTesting } from './store.ts';
import './testing.css';

/** Rounded down, so that 100% means all. */
export function percentCovered({ covered, branches }: Pick<CoverageTotals, 'covered' | 'branches'>): string {
  return `${branches === 0 ? 100 : Math.floor((100 * covered) / branches)}%`;
}

function Figure({ label, part, whole, note }: { label: Label; part: number; whole: number; note?: Label }): ReactNode {
  return (
    <div className="card stack test-figure">
      <span className="muted">{t(label)}</span>
      <span>
        <strong>{percentCovered({ covered: part, branches: whole })}</strong> {part} / {whole}
      </span>
      <Meter label={label} value={whole === 0 ? 1 : part / whole} tone="success" />
      {note && <span className="muted">{t(note)}</span>}
    </div>
  );
}

function Rows({ headings, rows }: { headings: readonly Label[]; rows: readonly (readonly ReactNode[])[] }): ReactNode {
  return (
    <table className="plain-table test-rows">
      <thead>
        <tr>
          {headings.map((heading, column) => (
            <th key={column}>{t(heading)}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

const LINE = { en: 'Line', ja: '行' };

function stateOf({ dead, otherHits }: BranchCoverage): ReactNode {
  if (dead === 'unreachable')
    return <Badge>{t({ en: 'Dead: never reached', ja: '到達不能（文に到達しない）' })}</Badge>;
  if (dead) return <Badge>{t({ en: 'Dead: cannot happen', ja: '到達不能（条件が成立しない）' })}</Badge>;
  if (otherHits > 0) return <Badge tone="warning">{t({ en: 'Not from the entry', ja: '入口からは未到達' })}</Badge>;
  return <Badge tone="danger">{t({ en: 'Missed', ja: '未到達' })}</Badge>;
}

function Figures({
  coverage,
  mutation,
}: {
  coverage: ProgramCoverage;
  mutation: MutationReport | undefined;
}): ReactNode {
  const { branches, covered, coveredOtherwise, dead } = coverage.totals;
  return (
    <div className="row test-figures">
      <Figure
        label={{ en: 'Branches, from the entry', ja: '分岐網羅（入口から）' }}
        part={covered}
        whole={branches}
        note={{
          en: `${dead} dead; ${coveredOtherwise} more in other tests`,
          ja: `到達不能 ${dead}、その他のテストでさらに ${coveredOtherwise}`,
        }}
      />
      <Figure
        label={{ en: 'Lines, in any test', ja: '行網羅（全テスト）' }}
        part={coverage.lines.filter(({ hits }) => hits > 0).length}
        whole={coverage.lines.length}
      />
      {mutation && (
        <Figure
          label={{ en: 'Mutants killed', ja: 'ミュータントの検出' }}
          part={mutation.killed}
          whole={mutation.mutants}
        />
      )}
    </div>
  );
}

function Findings({ generated: { findings, problems } }: { generated: GeneratedProgram }): ReactNode {
  return (
    <>
      {problems.map(({ message, location }, position) => (
        <Banner key={position} tone="warning" actions={location && <SourceLink location={location} />}>
          {t(message)}
        </Banner>
      ))}
      {findings.length > 0 && (
        <Section title={{ en: 'Inputs that abend or loop', ja: '異常終了・無限ループになる入力' }}>
          <Rows
            headings={[
              LINE,
              { en: 'Code', ja: 'コード' },
              { en: 'What happens', ja: '内容' },
              { en: 'Test', ja: 'テスト' },
            ]}
            rows={findings.map(({ location, code, message, test }) => [
              location && <SourceLink location={location} />,
              code,
              t(message),
              test,
            ])}
          />
        </Section>
      )}
    </>
  );
}

function CoverageTab({ program }: { program: string }): ReactNode {
  const coverage = useCoverage(({ byProgram }) => byProgram[program] as ProgramCoverage | undefined);
  const mutation = useTesting(({ mutations }) => mutations[program]);
  const generated = useTesting((state) => state.generated[program]);
  const missed = coverage?.branches.filter(({ hits }) => hits === 0) ?? [];
  return (
    <Pane>
      <Toolbar>
        <strong>{coverage ? <SourceLink location={{ file: coverage.file }}>{program}</SourceLink> : program}</strong>
        <Spacer />
        <Button icon={Play} onClick={() => attempt(() => runTestsOf(program))}>
          {t({ en: 'Run tests', ja: 'テストを実行' })}
        </Button>
        <Button icon={Dna} onClick={() => attempt(() => runTestsOf(program, true))}>
          {t({ en: 'Try mutants', ja: 'ミュータントで評価' })}
        </Button>
        <Button icon={Sparkles} onClick={() => generateTests([program])}>
          {t({ en: 'Generate again', ja: '再生成' })}
        </Button>
      </Toolbar>
      {!coverage && (
        <EmptyState
          icon={ShieldCheck}
          title={{ en: 'No coverage yet', ja: 'カバレッジはまだありません' }}
          hint={{ en: 'Run the tests to measure it.', ja: 'テストを実行すると計測します。' }}
        />
      )}
      {coverage && (
        <Page>
          <Figures coverage={coverage} mutation={mutation} />
          {generated && <Findings generated={generated} />}
          {missed.length > 0 && (
            <Section
              title={{ en: 'Branches not reached from the entry', ja: '入口から到達しなかった分岐' }}
              actions={
                missed.some(({ dead }) => !dead) && (
                  <Button onClick={() => runCommand('assistant.scenarios', { program })}>
                    {t({ en: 'Suggest inputs', ja: '入力の候補を提案' })}
                  </Button>
                )
              }
            >
              <Rows
                headings={[
                  LINE,
                  { en: 'Paragraph', ja: '段落' },
                  { en: 'Branch', ja: '分岐' },
                  { en: 'State', ja: '状態' },
                ]}
                rows={missed.map((branch) => [
                  <SourceLink location={branch} />,
                  branch.paragraph,
                  t(branch.text),
                  stateOf(branch),
                ])}
              />
            </Section>
          )}
          {mutation && mutation.survivors.length > 0 && (
            <Section title={{ en: 'Changes that no test notices', ja: 'どのテストも検出しない変更' }}>
              <Rows
                headings={[LINE, { en: 'Original', ja: '変更前' }, { en: 'Changed to', ja: '変更後' }]}
                rows={mutation.survivors.map(({ location, original, replacement }) => [
                  <SourceLink location={location} />,
                  original,
                  replacement || t({ en: '(deleted)', ja: '（削除）' }),
                ])}
              />
            </Section>
          )}
        </Page>
      )}
    </Pane>
  );
}

export const coverageTab = defineTab<{ program: string }>({
  id: 'testing.coverage',
  icon: ShieldCheck,
  title: ({ program }) => ({ en: `Coverage: ${program}`, ja: `カバレッジ: ${program}` }),
  component: CoverageTab,
});

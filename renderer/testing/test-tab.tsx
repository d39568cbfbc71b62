// One test: how it last fared, what differed, and its text.
import { Bug, FilePen, FlaskConical, Play, SearchCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TestReport } from '../../core/workbench/api/testing.ts';
import { investigate } from '../assistant/state.ts';
import { debugTest } from '../debugger/session.ts';
import {
  Badge,
  Banner,
  Button,
  CodeView,
  defineTab,
  Loaded,
  openLocation,
  Page,
  Pane,
  Section,
  SourceLink,
  Spacer,
  t,
  Toolbar,
  useDisplayName,
  useQuery,
} from '../kit/index.ts';
import { resultKey, runTests, useTesting } from './store.ts';
import './testing.css';

export interface TestId {
  readonly path: string;
  readonly index: number;
  readonly name: string;
}

export const INVESTIGATE = { en: 'Investigate', ja: '原因を調査' };

/** Marks where two values part, since the difference may be one character in a long line. */
function Value({ text, other }: { text: string; other: string }): ReactNode {
  let start = 0;
  while (start < text.length && text[start] === other[start]) start++;
  let tail = 0;
  while (tail < Math.min(text.length, other.length) - start && text.at(-1 - tail) === other.at(-1 - tail)) tail++;
  return (
    <span className="mono test-value">
      {text.slice(0, start)}
      <mark>{text.slice(start, text.length - tail)}</mark>
      {text.slice(text.length - tail)}
    </span>
  );
}

export function Failure({ result: { problem, differences, omitted } }: { result: TestReport }): ReactNode {
  const displayName = useDisplayName();
  return (
    <>
      {problem && (
        <Banner tone="danger" actions={problem.location && <SourceLink location={problem.location} />}>
          {t(problem.message)}
        </Banner>
      )}
      {differences.length > 0 && (
        <table className="plain-table test-differences" aria-label={t({ en: 'Differences', ja: '差異' })}>
          <thead>
            <tr>
              <th>{t({ en: 'Where', ja: '場所' })}</th>
              <th>{t({ en: 'Field', ja: '項目' })}</th>
              <th>{t({ en: 'Expected', ja: '期待値' })}</th>
              <th>{t({ en: 'Actual', ja: '実際の値' })}</th>
            </tr>
          </thead>
          <tbody>
            {differences.map(({ where, field, expected, actual }, position) => (
              <tr key={position}>
                <td>{t(where)}</td>
                <td className="mono">{field && displayName(field)}</td>
                <td className="test-expected">
                  <Value text={expected} other={actual} />
                </td>
                <td className="test-actual">
                  <Value text={actual} other={expected} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {omitted > 0 && (
        <p className="muted">
          {t({ en: `and ${omitted} more differences`, ja: `ほかに ${omitted} 件の差異があります` })}
        </p>
      )}
    </>
  );
}

function TestTab({ path, index, name }: TestId): ReactNode {
  const result = useTesting(({ results }) => results[resultKey(path, index, name)]);
  const written = useQuery('testing.show', { path, index });
  return (
    <Pane>
      <Toolbar>
        {result ? (
          <Badge tone={result.passed ? 'success' : 'danger'}>
            {t(result.passed ? { en: 'Passed', ja: '成功' } : { en: 'Failed', ja: '失敗' })}
          </Badge>
        ) : (
          <Badge>{t({ en: 'Not run', ja: '未実行' })}</Badge>
        )}
        <strong className="ellipsis" title={name}>
          {name}
        </strong>
        <Spacer />
        <Button icon={Play} onClick={() => runTests({ paths: [path], index })}>
          {t({ en: 'Run', ja: '実行' })}
        </Button>
        <Button icon={Bug} onClick={() => debugTest({ path, index, name })}>
          {t({ en: 'Debug', ja: 'デバッグ' })}
        </Button>
        {result && !result.passed && (
          <Button icon={SearchCheck} onClick={() => investigate(path, index, name)}>
            {t(INVESTIGATE)}
          </Button>
        )}
        <Button icon={FilePen} onClick={() => openLocation({ file: path, line: written.data?.line })}>
          {t({ en: 'Edit', ja: '編集' })}
        </Button>
      </Toolbar>
      <Page>
        {result && !result.passed && (
          <Section title={{ en: 'What went wrong', ja: '失敗の内容' }}>
            <Failure result={result} />
          </Section>
        )}
        <Section title={path}>
          <Loaded query={written}>
            {({ text, line }) => (
              <CodeView text={text} firstLine={line} syntax="yaml" label={{ en: 'Test', ja: 'テスト' }} />
            )}
          </Loaded>
        </Section>
      </Page>
    </Pane>
  );
}

export const testTab = defineTab<TestId>({
  id: 'testing.test',
  icon: FlaskConical,
  title: () => ({ en: 'Test', ja: 'テスト' }),
  key: () => '',
  component: TestTab,
});

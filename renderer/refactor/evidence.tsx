// The grounds for a verdict: what was run, what it reached, and any input on which the versions differ.
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BehaviourDifference, FileVerdict, GateReport } from '../../core/workbench/api/refactor.ts';
import { Badge, Button, CodeView, download, formatNumber, Page, SourceLink, t } from '../kit/index.ts';
import { VERDICTS } from './wording.ts';

const MOST_REMARKS = 50;
const MOST_FILES = 200;

function Differences({ differences }: { differences: readonly BehaviourDifference[] }): ReactNode {
  const [{ input, program }] = differences;
  return (
    <>
      <table className="plain-table">
        <thead>
          <tr>
            <th>{t({ en: 'Where', ja: '場所' })}</th>
            <th>{t({ en: 'Field', ja: '項目' })}</th>
            <th>{t({ en: 'Before', ja: '変更前' })}</th>
            <th>{t({ en: 'After', ja: '変更後' })}</th>
          </tr>
        </thead>
        <tbody>
          {differences.map(({ where, field, before, after }, position) => (
            <tr key={position}>
              <td>{t(where)}</td>
              <td className="mono">{field}</td>
              <td className="mono">{before}</td>
              <td className="mono">{after}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <div className="row">
        <strong className="spacer">{t({ en: 'Input that shows it', ja: '違いが現れる入力' })}</strong>
        <Button icon={Download} onClick={() => download(`${program}.test.yaml`, input)}>
          {t({ en: 'Save as a test', ja: 'テストとして保存' })}
        </Button>
      </div>
      <CodeView text={input} syntax="yaml" label={{ en: 'Input', ja: '入力' }} />
    </>
  );
}

function FileEvidence({ file }: { file: FileVerdict }): ReactNode {
  const { path, verdict, tests, changedLines, reachedLines, reasons, notes, differences } = file;
  const runs = formatNumber(tests);
  return (
    <div className="stack">
      <div className="row">
        <Badge tone={VERDICTS[verdict].tone}>{t(VERDICTS[verdict].title)}</Badge>
        <span className="mono">{path}</span>
        {tests > 0 && verdict !== 'differs' && (
          <span className="muted">
            {t({
              en: `${runs} runs on both versions reached ${reachedLines} of ${changedLines} changed lines`,
              ja: `変更前後で ${runs} 回実行し、変更 ${changedLines} 行のうち ${reachedLines} 行を通過`,
            })}
          </span>
        )}
      </div>
      {[...reasons, ...notes].slice(0, MOST_REMARKS).map(({ message, location }, position) => (
        <div key={position} className="review-remark">
          {location && <SourceLink location={location} />} {t(message)}
        </div>
      ))}
      {differences.length > 0 && <Differences differences={differences} />}
    </div>
  );
}

export function Evidence({ report }: { report: GateReport }): ReactNode {
  const order = Object.keys(VERDICTS);
  const files = report.files.toSorted((one, other) => order.indexOf(other.verdict) - order.indexOf(one.verdict));
  const more = files.length - MOST_FILES;
  return (
    <Page>
      <div className="stack">
        {files.slice(0, MOST_FILES).map((file, position) => (
          <FileEvidence key={position} file={file} />
        ))}
        {more > 0 && (
          <p className="muted">
            {t({ en: `The summary lists ${more} more files.`, ja: `ほか ${more} 件は概要に記載されます。` })}
          </p>
        )}
      </div>
    </Page>
  );
}

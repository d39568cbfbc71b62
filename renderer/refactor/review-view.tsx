// The review of a change: its verdict and evidence, its parts to accept, and each file side by side.
import { Download, FileText, GitCompareArrows, RefreshCw, Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ChangeSource, Review } from '../../core/workbench/api/refactor.ts';
import {
  attempt,
  Banner,
  Button,
  DiffView,
  EmptyState,
  IconButton,
  Loaded,
  Pane,
  ProgressBar,
  Segmented,
  Select,
  Spacer,
  Split,
  t,
  Toolbar,
  useDebounced,
  useQuery,
} from '../kit/index.ts';
import { Evidence } from './evidence.tsx';
import { applyReview, exportReview, undoLastChange } from './release.ts';
import { ReviewLists } from './review-lists.tsx';
import { decide, useDecisions } from './state.ts';
import { VERDICTS } from './wording.ts';
import './refactor.css';

export interface ReviewParams {
  readonly reviewKey: string;
  readonly source: ChangeSource;
}

const NOTHING: readonly string[] = [];

/** Long enough to tick off several changes before the gate starts again. */
const RECHECK_DELAY_MILLISECONDS = 700;

const CONVERSIONS = ['utf8', 'cp932', 'ibm939', 'ibm930'] as const;

type Conversion = (typeof CONVERSIONS)[number];

function FileDifference({ review, path }: { review: Review; path: string }): ReactNode {
  const query = useQuery('refactor.reviewFile', { id: review.id, path }, { live: false, keepPrevious: true });
  const syntax = /\.ya?ml$/i.test(path) ? 'yaml' : /\.(csv|md)$/i.test(path) ? 'plain' : undefined;
  return (
    <Loaded query={query}>
      {(texts) => (
        <DiffView before={texts.before} after={texts.after} label={path} syntax={texts.free ? 'free' : syntax} />
      )}
    </Loaded>
  );
}

interface BodyProps {
  readonly review: Review;
  readonly excluded: readonly string[];
  readonly onExclude: (ids: readonly string[]) => void;
}

function ReviewBody({ review, excluded, onExclude }: BodyProps): ReactNode {
  const [chosen, setChosen] = useState<string>();
  const [page, setPage] = useState(review.report.verdict === 'differs' ? 'evidence' : 'difference');
  const path = review.paths.find((each) => each === chosen) ?? review.paths.at(0);
  const show = (next: string): void => {
    setChosen(next);
    setPage('difference');
  };
  return (
    <Split share={36}>
      <ReviewLists review={review} path={path} excluded={excluded} onShow={show} onExclude={onExclude} />
      {path === undefined ? (
        <EmptyState icon={GitCompareArrows} title={{ en: 'Nothing changes.', ja: '変更はありません。' }} />
      ) : (
        <Pane>
          <Toolbar>
            <Segmented
              label={{ en: 'Show', ja: '表示' }}
              value={page}
              onChange={setPage}
              options={[
                { value: 'difference', label: { en: 'Difference', ja: '差分' } },
                { value: 'evidence', label: { en: 'Evidence', ja: '判定の根拠' } },
              ]}
            />
            {page === 'difference' && (
              <Select
                label={{ en: 'File', ja: 'ファイル' }}
                value={path}
                onChange={show}
                options={review.paths.map((value) => ({ value, label: value }))}
              />
            )}
          </Toolbar>
          {page === 'difference' ? <FileDifference review={review} path={path} /> : <Evidence report={review.report} />}
        </Pane>
      )}
    </Split>
  );
}

function VerdictBanner({ review, excluded, onExclude }: BodyProps): ReactNode {
  const { title, meaning, tone } = VERDICTS[review.report.verdict];
  const leaveOut = review.unreached.length > 0 && (
    <Button onClick={() => onExclude([...excluded, ...review.unreached])}>
      {t({
        en: `Leave out the ${review.unreached.length} not run`,
        ja: `未実行の ${review.unreached.length} 件を除外`,
      })}
    </Button>
  );
  return (
    <Banner tone={tone} actions={leaveOut}>
      <strong data-verdict={review.report.verdict}>{t(title)}</strong> {t(meaning)}
    </Banner>
  );
}

function ConversionBanner({ onConvert }: { onConvert: (encoding: Conversion) => void }): ReactNode {
  const actions = CONVERSIONS.map((encoding) => (
    <Button key={encoding} onClick={() => onConvert(encoding)}>
      {encoding}
    </Button>
  ));
  return (
    <Banner tone="warning" actions={actions}>
      {t({
        en: 'Some files cannot hold the new names. They can be converted to:',
        ja: '新しい名前を書けない文字コードのファイルがあります。変換先を選べます:',
      })}
    </Banner>
  );
}

export function ReviewView({ reviewKey, source }: ReviewParams): ReactNode {
  const excluded = useDecisions((decisions) => decisions.excluded[reviewKey] ?? NOTHING);
  const checked = useDebounced(excluded, RECHECK_DELAY_MILLISECONDS);
  const [convertTo, setConvertTo] = useState<Conversion>();
  const [appliedId, setAppliedId] = useState<string>();
  const params = {
    source: source.kind === 'rename' && convertTo ? { ...source, convertTo } : source,
    excluded: checked,
  };
  const query = useQuery('refactor.review', params, { live: false, keepPrevious: true });
  const busy = query.loading || checked !== excluded;
  const onExclude = (ids: readonly string[]): void =>
    decide((decisions) => ({ excluded: { ...decisions.excluded, [reviewKey]: ids } }));

  return (
    <Loaded query={query}>
      {(review) => {
        const applied = appliedId === review.id;
        const blocked = busy || applied || review.paths.length === 0;
        const undo = async (): Promise<unknown> => (await undoLastChange()) && setAppliedId(undefined);
        const apply = async (): Promise<unknown> => (await applyReview(review)) && setAppliedId(review.id);
        return (
          <Pane>
            <Toolbar>
              <strong className="ellipsis">{t(review.title)}</strong>
              <Spacer />
              <IconButton
                icon={RefreshCw}
                label={{ en: 'Check again', ja: 'もう一度検証' }}
                disabled={applied}
                onClick={query.reload}
              />
              <Button icon={FileText} disabled={blocked} onClick={() => attempt(() => exportReview(review, 'summary'))}>
                {t({ en: 'Export summary', ja: '概要を出力' })}
              </Button>
              <Button disabled={blocked} onClick={() => attempt(apply)}>
                {t({ en: 'Apply to the folder…', ja: 'フォルダーに適用…' })}
              </Button>
              <Button
                icon={Download}
                variant="primary"
                disabled={blocked}
                onClick={() => attempt(() => exportReview(review, 'patch'))}
              >
                {t({ en: 'Export patch', ja: 'パッチを出力' })}
              </Button>
            </Toolbar>
            {busy && (
              <ProgressBar progress={query.progress} label={{ en: 'Checking again…', ja: '再検証しています…' }} />
            )}
            {applied && (
              <Banner
                tone="success"
                actions={
                  <Button icon={Undo2} onClick={() => attempt(undo)}>
                    {t({ en: 'Undo…', ja: '元に戻す…' })}
                  </Button>
                }
              >
                {t({ en: 'The change has been applied to the folder.', ja: '変更をフォルダーに適用しました。' })}
              </Banner>
            )}
            {!blocked && <VerdictBanner review={review} excluded={excluded} onExclude={onExclude} />}
            {!convertTo && review.refusals.some(({ code }) => code === 'encoding') && (
              <ConversionBanner onConvert={setConvertTo} />
            )}
            <ReviewBody review={review} excluded={excluded} onExclude={onExclude} />
          </Pane>
        );
      }}
    </Loaded>
  );
}

// Read-only code, alone or as a difference.
import { MergeView, unifiedMergeView } from '@codemirror/merge';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { Columns2 } from 'lucide-react';
import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { appearance } from '../editor/appearance.ts';
import type { Syntax } from '../editor/colouring.ts';
import { editorPhrases } from '../editor/phrases.ts';
import { t, type Label } from '../state/preferences.ts';
import { classNames, IconButton } from './controls.tsx';
import { Badge } from './status.tsx';

interface CodeProps {
  readonly label: Label;
  /** By default, COBOL in fixed format. */
  readonly syntax?: Syntax | undefined;
  readonly firstLine?: number | undefined;
}

/** In pixels. Any narrower, and each side would hide much of a 72-column line. */
const NARROWEST_SIDE_BY_SIDE = 960;

const DIFF_OPTIONS = {
  collapseUnchanged: { margin: 3, minSize: 6 },
  // The default limit gives up on a rename, which changes most lines, and marks the whole file.
  diffConfig: { scanLimit: 50_000, timeout: 1500 },
};

function readOnly(syntax: Syntax, label: string, firstLine: number): Extension {
  return [
    appearance(syntax, label),
    editorPhrases(),
    EditorState.readOnly.of(true),
    EditorView.editable.of(false),
    lineNumbers({ formatNumber: (line) => String(line + firstLine - 1) }),
  ];
}

function scrollTogether(leader: HTMLElement, follower: HTMLElement): void {
  // Only the side that the user is on leads, or the side with shorter lines would pull the other back.
  leader.addEventListener('scroll', () => {
    if (leader.matches(':hover, :focus-within')) follower.scrollLeft = leader.scrollLeft;
  });
}

/** Fills a `Pane`; anywhere else it is as tall as its text. */
export function CodeView({ text, label, syntax = 'fixed', firstLine = 1 }: CodeProps & { text: string }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const name = t(label);
  useEffect(() => {
    if (!ref.current) return undefined;
    const view = new EditorView({ parent: ref.current, doc: text, extensions: readOnly(syntax, name, firstLine) });
    return () => view.destroy();
  }, [text, syntax, name, firstLine]);
  return <div className="code" ref={ref} />;
}

export function DiffView(props: CodeProps & { before: string; after: string }): ReactNode {
  const { before, after, syntax = 'fixed', firstLine = 1 } = props;
  const ref = useRef<HTMLDivElement>(null);
  const name = t(props.label);
  const [inline, setInline] = useState<boolean>();
  useLayoutEffect(() => setInline((ref.current?.clientWidth ?? 0) < NARROWEST_SIDE_BY_SIDE), []);
  useEffect(() => {
    const parent = ref.current;
    if (!parent || inline === undefined) return undefined;
    const side = (doc: string, label: Label): { doc: string; extensions: Extension } => ({
      doc,
      extensions: readOnly(syntax, t(label), firstLine),
    });
    if (inline) {
      const { doc, extensions } = side(after, name);
      const removals = unifiedMergeView({ ...DIFF_OPTIONS, original: before, mergeControls: false });
      const view = new EditorView({ parent, doc, extensions: [extensions, removals] });
      return () => view.destroy();
    }
    const view = new MergeView({
      ...DIFF_OPTIONS,
      parent,
      a: side(before, { en: `${name}, before`, ja: `${name}（変更前）` }),
      b: side(after, { en: `${name}, after`, ja: `${name}（変更後）` }),
    });
    scrollTogether(view.a.scrollDOM, view.b.scrollDOM);
    scrollTogether(view.b.scrollDOM, view.a.scrollDOM);
    return () => view.destroy();
  }, [before, after, syntax, name, firstLine, inline]);

  return (
    <div className={classNames('diff', inline && 'inline')}>
      <div className="diff-titles">
        <span>
          <Badge tone="danger">{t({ en: 'Before', ja: '変更前' })}</Badge>
        </span>
        <span>
          <Badge tone="success">{t({ en: 'After', ja: '変更後' })}</Badge>
        </span>
        <IconButton
          icon={Columns2}
          label={{ en: 'Side by side', ja: '左右に並べて表示' }}
          pressed={!inline}
          onClick={() => setInline(!inline)}
        />
      </div>
      <div className="code" ref={ref} />
    </div>
  );
}

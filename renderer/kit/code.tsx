// Read-only code, alone or as a side-by-side difference.
import { MergeView } from '@codemirror/merge';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import { useEffect, useRef, type ReactNode } from 'react';
import { appearance } from '../editor/appearance.ts';
import type { Syntax } from '../editor/colouring.ts';
import { editorPhrases } from '../editor/phrases.ts';
import { t, type Label } from '../state/preferences.ts';

interface CodeProps {
  readonly label: Label;
  /** By default, COBOL in fixed format. */
  readonly syntax?: Syntax | undefined;
  readonly firstLine?: number | undefined;
}

const DIFF_MILLISECONDS = 1500;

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
  useEffect(() => {
    if (!ref.current) return undefined;
    const view = new MergeView({
      parent: ref.current,
      a: {
        doc: before,
        extensions: readOnly(syntax, t({ en: `${name}, before`, ja: `${name}（変更前）` }), firstLine),
      },
      b: { doc: after, extensions: readOnly(syntax, t({ en: `${name}, after`, ja: `${name}（変更後）` }), firstLine) },
      collapseUnchanged: { margin: 3, minSize: 6 },
      // The default limit gives up on a rename, which changes most lines, and marks the whole file.
      diffConfig: { scanLimit: 50_000, timeout: DIFF_MILLISECONDS },
    });
    scrollTogether(view.a.scrollDOM, view.b.scrollDOM);
    scrollTogether(view.b.scrollDOM, view.a.scrollDOM);
    return () => view.destroy();
  }, [before, after, syntax, name, firstLine]);
  return (
    <div className="diff">
      <div className="diff-titles">
        <span>{t({ en: 'Before', ja: '変更前' })}</span>
        <span>{t({ en: 'After', ja: '変更後' })}</span>
      </div>
      <div className="code" ref={ref} />
    </div>
  );
}

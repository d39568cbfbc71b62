// Folding, from the ranges that the workbench's outline gives.
import { foldGutter, foldService } from '@codemirror/language';
import { MapMode, StateEffect, StateField, type Extension } from '@codemirror/state';
import type { Outline } from '../client/types.ts';

export const setFolds = StateEffect.define<Outline['folds']>();

/** From the start of a fold's first line to the end of its last. */
const folds = StateField.define<ReadonlyMap<number, number>>({
  create: () => new Map(),
  update(value, { effects, changes, docChanged, newDoc }) {
    for (const effect of effects) {
      if (!effect.is(setFolds)) continue;
      const usable = effect.value.filter(({ line, endLine }) => line < endLine && endLine <= newDoc.lines);
      const widestLast = usable.sort((left, right) => left.endLine - right.endLine);
      return new Map(widestLast.map(({ line, endLine }) => [newDoc.line(line).from, newDoc.line(endLine).to]));
    }
    if (!docChanged) return value;
    return new Map(
      [...value].map(([from, to]) => [changes.mapPos(from, -1, MapMode.TrackDel) ?? -1, changes.mapPos(to)]),
    );
  },
});

export const folding: Extension = [
  folds,
  foldService.of((state, lineStart, lineEnd) => {
    const to = state.field(folds).get(lineStart);
    return to !== undefined && to > lineEnd ? { from: lineEnd, to } : null;
  }),
  foldGutter({
    foldingChanged: ({ state, startState }) => state.field(folds) !== startState.field(folds),
    markerDOM: (open) =>
      Object.assign(document.createElement('span'), { className: open ? 'fold-open' : 'fold-closed' }),
  }),
];

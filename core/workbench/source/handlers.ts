// Handles the requests that list, read, save and navigate members.
import * as z from 'zod';
import type { SourceApi } from '../api/index.ts';
import type { Handlers } from '../handler.ts';
import { readSourceText, saveSourceText } from './editing.ts';
import { hoverOf } from './hover.ts';
import { documentOutline } from './outlines.ts';
import { documentProblems, folderProblems } from './problems.ts';
import { referencesOf } from './references.ts';
import { definitionsOf, targetAt } from './targets.ts';

const document = z.object({ path: z.string(), text: z.string().optional() });
const position = document.extend({ line: z.int().positive(), column: z.int().positive() });

export const handlers: Handlers<SourceApi> = {
  'source.members': {
    lane: 'quick',
    params: z.object({}),
    run: (_, context) => ({ members: context.index.describeMembers() }),
  },
  'source.read': {
    lane: 'quick',
    params: z.object({ path: z.string() }),
    run: ({ path }, context) => readSourceText(context, path),
  },
  'source.save': {
    lane: 'quick',
    params: z.object({ path: z.string(), text: z.string(), version: z.string() }),
    run: ({ path, text, version }, context) => ({ version: saveSourceText(context, path, text, version) }),
  },
  'source.outline': { lane: 'quick', params: document, run: (params, context) => documentOutline(context, params) },
  'source.hover': {
    lane: 'quick',
    params: position,
    run(params, context) {
      const target = targetAt(context, params);
      return { hover: target && hoverOf(target) };
    },
  },
  'source.definition': {
    lane: 'quick',
    params: position,
    run(params, context) {
      const target = targetAt(context, params);
      return { locations: target ? definitionsOf(target) : [] };
    },
  },
  'source.references': {
    lane: 'job',
    params: position,
    run(params, context) {
      const target = targetAt(context, params);
      return target ? referencesOf(context, target) : { name: '', references: [] };
    },
  },
  'source.diagnostics': {
    lane: 'job',
    params: document,
    run: (params, context) => ({ diagnostics: documentProblems(context, params) }),
  },
  'source.problems': {
    lane: 'job',
    params: z.object({ limit: z.int().nonnegative().optional(), findings: z.boolean().optional() }),
    run({ limit, findings: wanted }, context) {
      const { diagnostics, findings } = folderProblems(context, wanted);
      return { diagnostics: diagnostics.slice(0, limit), total: diagnostics.length, findings };
    },
  },
};

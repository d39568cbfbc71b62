// The window's requests for tests, which live in the opened folder's tests folder.
import * as z from 'zod';
import { decodeSuite } from '../../testing/format/suite-file.ts';
import { InputError } from '../../text/diagnostic.ts';
import type { SuiteListing, TestingApi } from '../api/testing.ts';
import { versionOf, type FolderFiles } from '../folder-files.ts';
import type { Handlers } from '../handler.ts';
import { exportText, generateAll, runAll } from './operations.ts';
import { findSuites, readSuite, testAt, TESTS_FOLDER } from './suites.ts';

/** Parsing is slow and the list is asked for often, so each file is parsed once for as long as it stays the same. */
const listings = new Map<string, { readonly version: string; readonly listing: SuiteListing }>();

function listingOf(files: FolderFiles, path: string): SuiteListing {
  try {
    const [key, version] = [files.resolve(path), versionOf(files.read(path))];
    const known = listings.get(key);
    if (known?.version === version) return known.listing;
    const { suite, lines } = readSuite(files, path);
    const tests = suite.tests.map(({ name }, index) => ({ name, line: lines[index] }));
    const listing = { path, program: suite.program.toUpperCase(), tests };
    listings.set(key, { version, listing });
    return listing;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { path, tests: [], problem: { message: error.localized, location: error.location } };
  }
}

function listAll(files: FolderFiles): SuiteListing[] {
  return findSuites(files, TESTS_FOLDER).map((path) => listingOf(files, path));
}

export const handlers: Handlers<TestingApi> = {
  'testing.list': {
    lane: 'quick',
    params: z.object({}),
    run: (_, { files }) => listAll(files),
  },
  'testing.show': {
    lane: 'quick',
    params: z.object({ path: z.string(), index: z.int().min(0) }),
    run({ path, index }, { files }) {
      const { tests } = listingOf(files, path);
      if (index >= tests.length) testAt(readSuite(files, path), index);
      const { line } = tests[index];
      const lines = decodeSuite(path, files.read(path)).split('\n');
      return {
        text: lines
          .slice(line - 1, (tests.at(index + 1)?.line ?? Infinity) - 1)
          .join('\n')
          .trimEnd(),
        line,
      };
    },
  },
  'testing.generate': {
    lane: 'job',
    params: z.object({
      programs: z.array(z.string()).optional(),
      seconds: z.number().positive().max(86_400).optional(),
      runs: z.int().positive().optional(),
      seed: z.int().min(0).optional(),
    }),
    run: (params, context) =>
      generateAll(context, { files: context.files, folder: TESTS_FOLDER }, params, context.emit),
  },
  'testing.run': {
    lane: 'job',
    params: z.object({
      paths: z.array(z.string()).optional(),
      index: z.int().min(0).optional(),
      mutate: z.boolean().optional(),
    }),
    run: (params, context) => runAll(context, { files: context.files, folder: TESTS_FOLDER }, params, context.emit),
  },
  'testing.export': {
    lane: 'job',
    params: z.object({ format: z.enum(['junit', 'lcov', 'csv']) }),
    async run({ format }, context) {
      const reports = await runAll(context, { files: context.files, folder: TESTS_FOLDER }, {});
      return { text: exportText(reports, format, context.language) };
    },
  },
};

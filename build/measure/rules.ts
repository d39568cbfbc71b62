// Runs each refactoring rule over every program of a folder, and puts each result through the gate:
//   npx tsx build/measure/rules.ts DIR [--only PATH-PATTERN] [--rule R] [--seconds S] [--out NEW-FOLDER]
// With --out the patched copy for each rule is kept in a subfolder, so that its programs can be run.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { changedCodebase, type FileChange } from '../../core/refactor/change-set.ts';
import { checkChange } from '../../core/refactor/gate/gate.ts';
import { proposeRefactoring } from '../../core/refactor/rules/index.ts';
import { RULE_NAMES } from '../../core/refactor/rules/names.ts';
import { codebaseAt, copyOf, gitApply, tally } from './folder.ts';

const text = { type: 'string' } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: text, rule: text, seconds: text, out: text },
});
const original = await codebaseAt(positionals[0]);
const programs = original.members.filter(
  ({ kind, path }) => kind === 'program' && new RegExp(values.only ?? '').test(path),
);

for (const rule of RULE_NAMES.filter((name) => (values.rule ?? name) === name)) {
  const [verdicts, refusals]: string[][] = [[], []];
  const files: FileChange[] = [];
  let applied = 0;
  for (const { name, entryNames, path } of programs) {
    // New members stay in view, so that two programs do not give one name to theirs.
    const codebase = changedCodebase(
      original,
      files.filter(({ before }) => !before),
    );
    const proposal = proposeRefactoring(codebase, entryNames.at(0) ?? name, rule);
    applied += proposal.changes.length;
    refusals.push(...proposal.refusals.map(({ code }) => code));
    if (proposal.files.length === 0) continue;
    files.push(...proposal.files);
    const report = checkChange(codebase, proposal.files, { seconds: Number(values.seconds ?? 5), copiersOf: () => [] });
    verdicts.push(report.verdict);
    for (const { reasons, differences } of report.files) {
      const reason = reasons.find(({ code }) => code !== 'not-reached');
      if (reason) console.log(`  ${path}:${reason.location?.line} ${reason.code}: ${reason.message.en}`);
      for (const { where, before, after } of differences.slice(0, 1))
        console.log(`  ${path} DIFFERS ${where.en}: ${before} → ${after}`);
      if (differences.length > 0 || reason?.code === 'new-error') process.exitCode = 1;
    }
  }
  console.log(
    `${rule}: ${applied} applied, ${refusals.length} refused (${tally(refusals)}); programs: ${tally(verdicts)}`,
  );
  if (values.out !== undefined) gitApply(copyOf(positionals[0], join(values.out, rule)), files, 'unverified');
}

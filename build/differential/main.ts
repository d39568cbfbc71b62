// Compares the interpreter with GnuCOBOL on seeded random statements, and prints each disagreement.
import { parseArgs } from 'node:util';
import { compareWithGnuCobol } from './compare.ts';

const PER_PROGRAM = 900;

const { values } = parseArgs({
  options: { count: { type: 'string', default: '27000' }, seed: { type: 'string', default: '1' } },
});
const count = Number(values.count);
let disagreements = 0;
for (let done = 0, seed = Number(values.seed); done < count; done += PER_PROGRAM, seed++) {
  for (const { family, report } of compareWithGnuCobol(seed, Math.min(PER_PROGRAM, count - done))) {
    console.log(`# ${family}, seed ${seed}\n${report}\n`);
    disagreements++;
  }
}
console.log(`${count - disagreements} of ${count} statements agree with GnuCOBOL`);
process.exitCode = disagreements === 0 && count > 0 ? 0 : 1;

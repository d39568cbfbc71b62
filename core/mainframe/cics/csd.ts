// Reads CICS resource definitions, as DFHCSDUP takes them.
import type { Diagnostic } from '../../text/diagnostic.ts';
import type { SourceFile } from '../../text/source-file.ts';
import { type Card, cardColumns, cardsOfSource, problem, spanning, withoutSequence } from '../card-image.ts';
import { cardsOf, ddOf } from '../jcl/cards.ts';
import type { JclLibrary, Job } from '../jcl/model.ts';
import { parseKeywords } from '../keywords.ts';
import type { CsdDefinition, CsdFile } from './model.ts';

const COMMAND =
  /^\s*(DEF(?:I|IN|INE)?|USERDEFINE|ADD|ALTER|APPEND|COPY|DELETE|EXTRACT|INITIALIZE|LIST|REMOVE|UPGRADE|VERIFY)(?:\s+[A-Z]|\s*$)/i;

/** Keywords may be cut short, so each is listed with the fewest letters that can stand for it. */
const ABBREVIATIONS = ['TRANSaction', 'PROGram', 'MAPset', 'FIle', 'TDqueue', 'Group', 'DSName', 'DEScription'];

export function readCsd(source: SourceFile): CsdFile {
  return readCsdCards(cardsOfSource(source));
}

/** The definitions that a job's DFHCSDUP steps make. */
export function csdOfJob(job: Job, library: JclLibrary): CsdFile {
  const steps = job.steps.filter((step) => step.program === 'DFHCSDUP');
  return readCsdCards(steps.flatMap((step) => cardsOf(ddOf(step, 'SYSIN'), library)));
}

function readCsdCards(cards: readonly Card[]): CsdFile {
  const commands: Card[] = [];
  let glued = false;
  for (const card of cards) {
    if (/^(\*|\/[/*])/.test(card.text) || card.text.trim() === '') continue;
    const continued = cardColumns(card.text, 72, 72) === '*';
    const text = continued ? cardColumns(card.text, 1, 71) : withoutSequence(card.text);
    const previous = glued || !COMMAND.test(text) ? commands.pop() : undefined;
    commands.push({
      text: `${previous?.text ?? ''}${glued ? '' : ' '}${text}`,
      location: spanning(previous?.location ?? card.location, card.location),
    });
    glued = continued;
  }
  const definitions: CsdDefinition[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const { text, location } of commands.filter((command) => /^\s*(USER)?DEF/i.test(command.text))) {
    // An apostrophe in a description opens no quotation.
    const [, resource, ...keywords] = parseKeywords(text.replaceAll("'", '’'));
    if (!resource?.text) {
      diagnostics.push(
        problem(location, 'csd-syntax', 'DEFINE names no resource.', 'DEFINE にリソース名がありません。'),
      );
      continue;
    }
    const entries = keywords.map(({ word, text: value = '' }): [string, string] => {
      const keyword = spelledOut(word);
      return [keyword, keyword === 'DESCRIPTION' ? value.replaceAll('’', "'") : value.toUpperCase()];
    });
    const name = resource.text.toUpperCase();
    definitions.push({ type: spelledOut(resource.word), name, attributes: Object.fromEntries(entries), location });
  }
  return { definitions, diagnostics };
}

function spelledOut(word: string): string {
  const match = ABBREVIATIONS.find(
    (keyword) => keyword.toUpperCase().startsWith(word) && word.startsWith(keyword.replace(/[a-z]+/, '')),
  );
  return match?.toUpperCase() ?? word;
}

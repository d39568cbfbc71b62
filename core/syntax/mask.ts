// Masks a unit as a program that the grammar can read: names aliased, missing headers supplied, the rest left out.
import { wordSet } from '../cobol/reserved.ts';
import type { Token } from '../cobol/source/token.ts';
import { maskProcedureSentence } from './mask-statements.ts';
import { added, frame, nameWord, type Phrase, type Setting, type Word, wordAs, wordAt, wordOf } from './phrase.ts';
import { isCopy, namesUnit, type Sentence, type Unit } from './units.ts';

const DIVISIONS = ['IDENTIFICATION', 'ENVIRONMENT', 'DATA', 'PROCEDURE'];
const [IDENTIFICATION, ENVIRONMENT, DATA, PROCEDURE] = DIVISIONS.keys();

/** In the order that the grammar requires. Any other section of data is read as more of the one before it. */
const DATA_SECTIONS = ['FILE', 'WORKING-STORAGE', 'LOCAL-STORAGE', 'LINKAGE'];
const CONFIGURATION_PARAGRAPHS = wordSet('SOURCE-COMPUTER OBJECT-COMPUTER SPECIAL-NAMES REPOSITORY');
const ENVIRONMENT_STARTS = wordSet('CONFIGURATION INPUT-OUTPUT FILE-CONTROL I-O-CONTROL SELECT');
const CLAUSES = wordSet(
  'FILLER PIC PICTURE REDEFINES OCCURS VALUE VALUES USAGE COMP COMP-3 BINARY LINE COLUMN TYPE BLANK',
);

const LONGEST_PARAGRAPH = 5000;

/** The words of an entry, which always end with a period. */
function entryWords(sentence: Sentence): Word[] {
  const words = sentence.map(wordOf);
  return sentence.at(-1)?.kind === 'period' ? words : [...words, ...added('.')];
}

function isLevel(sentence: Sentence): boolean {
  return sentence[0].kind === 'number' && /^\d\d?$/.test(sentence[0].value);
}

/** The division that a copybook's text belongs in. */
function divisionOfFragment(sentence: Sentence): number {
  const first = wordAt(sentence, 0);
  if (ENVIRONMENT_STARTS.has(first) || CONFIGURATION_PARAGRAPHS.has(first)) return ENVIRONMENT;
  const isEntry = isLevel(sentence) && sentence.length > 2 && wordAt(sentence, 1) !== 'SECTION';
  const declares =
    first === 'EXEC' && wordAt(sentence, 2) === 'DECLARE' && sentence.some(({ value }) => value === 'TABLE');
  return isEntry || declares || first === 'FD' || first === 'SD' || DATA_SECTIONS.includes(first) ? DATA : PROCEDURE;
}

class UnitMasker {
  readonly phrases: Phrase[] = [];
  private division = -1;
  private naming: 'before' | 'awaited' | 'done' = 'before';
  private environmentPart: 'none' | 'configuration' | 'input-output' | 'file-control' | 'i-o-control' = 'none';
  /** The words of the last paragraph of the ENVIRONMENT DIVISION. */
  private paragraph: Word[] = [];
  private dataSection = -1;
  /** The grammar refuses a file description or a LINKAGE SECTION whose records all come from copybooks. */
  private needsRecord = false;
  private hasFile = false;
  private endsSentence = true;

  add(sentence: Sentence): void {
    const first = wordAt(sentence, 0);
    const header =
      wordAt(sentence, 1) === 'DIVISION' ? DIVISIONS.indexOf(first === 'ID' ? 'IDENTIFICATION' : first) : -1;
    if (header >= 0) return this.enter(header, sentence);
    if (isCopy(sentence)) return this.addCopy(sentence);
    if (this.division < 0) this.enter(namesUnit(sentence) ? IDENTIFICATION : divisionOfFragment(sentence));
    if (this.division === IDENTIFICATION) this.addIdentification(sentence);
    else if (this.division === ENVIRONMENT) this.addEnvironment(sentence);
    else if (this.division === DATA) this.addData(sentence);
    else this.addProcedure(sentence);
  }

  finish(): void {
    if (this.division < 0) this.enter(IDENTIFICATION);
    this.supplyRecord();
    if (this.division === PROCEDURE) this.supply('.');
  }

  private supply(text: string): void {
    this.phrases.push(frame(added(text)));
  }

  private push(setting: Setting, words: readonly Word[], fallback: readonly Word[] = []): void {
    this.phrases.push({ setting, words, fallback });
  }

  private enter(division: number, header?: Sentence): void {
    if (division <= this.division) return;
    if (this.division < 0 && division > IDENTIFICATION) this.supply('IDENTIFICATION DIVISION .');
    this.supplyRecord();
    this.division = division;
    if (!header) return this.supply(`${DIVISIONS[division]} DIVISION .`);
    const bare = [wordAs(header[0], DIVISIONS[division]), wordOf(header[1]), wordAs(header[header.length - 1], '.')];
    if (division === PROCEDURE) this.push('division', entryWords(header), bare);
    else this.phrases.push(frame(bare));
  }

  private addCopy([keyword, name, last]: Sentence): void {
    if (this.division < 0) return;
    // The grammar loses its way at a COPY that follows an operand.
    if (this.division === PROCEDURE && !this.endsSentence) this.supply('END-DISPLAY');
    this.phrases.push(
      frame(wordOf(keyword), { ...nameWord(name), spaced: true }, { ...wordAs(last, '.'), spaced: false }),
    );
  }

  private addIdentification(sentence: Sentence): void {
    if (this.naming === 'done' || (this.naming === 'before' && !namesUnit(sentence))) return;
    const [first, second] = sentence as readonly (Token | undefined)[];
    const isKeyword = this.naming === 'before' && wordAt(sentence, 0).endsWith('-ID');
    const name = isKeyword ? second : first;
    this.naming = name && name.kind !== 'period' ? 'done' : 'awaited';
    if (name && this.naming === 'done') {
      this.phrases.push(frame(added('PROGRAM-ID .'), { ...nameWord(name), spaced: true }, added('.')));
    }
  }

  private addEnvironment(sentence: Sentence): void {
    const first = wordAt(sentence, 0);
    const words = entryWords(sentence);
    const part = this.environmentPart;
    if (first === 'CONFIGURATION' || CONFIGURATION_PARAGRAPHS.has(first)) {
      if (part !== 'none' && part !== 'configuration') return;
      if (part === 'none')
        this.phrases.push(
          frame(first === 'CONFIGURATION' ? wordOf(sentence[0]) : added('CONFIGURATION'), added('SECTION .')),
        );
      if (first !== 'CONFIGURATION') this.push('configuration', (this.paragraph = words));
      this.environmentPart = 'configuration';
    } else if (ENVIRONMENT_STARTS.has(first)) this.addInputOutput(sentence, words);
    else if (part === 'configuration' || part === 'i-o-control') {
      // The sentences of such a paragraph make sense only with its header.
      if (this.paragraph.length < LONGEST_PARAGRAPH) this.paragraph.push(...words.slice(0, LONGEST_PARAGRAPH));
    }
  }

  private addInputOutput(sentence: Sentence, words: Word[]): void {
    const first = wordAt(sentence, 0);
    if (this.environmentPart === 'i-o-control') return;
    if (this.environmentPart === 'none' || this.environmentPart === 'configuration') {
      this.phrases.push(
        frame(first === 'INPUT-OUTPUT' ? wordOf(sentence[0]) : added('INPUT-OUTPUT'), added('SECTION .')),
      );
      this.environmentPart = 'input-output';
    }
    if (first === 'I-O-CONTROL') {
      this.push('environment', (this.paragraph = words));
      this.environmentPart = 'i-o-control';
    } else if (first !== 'INPUT-OUTPUT') {
      if (this.environmentPart !== 'file-control') this.supply('FILE-CONTROL .');
      this.environmentPart = 'file-control';
      const known = words.filter(
        ({ shown }, position) => shown !== 'LINE' || words[position + 1].shown !== 'SEQUENTIAL',
      );
      if (first === 'SELECT') this.push('select', known);
    }
  }

  private supplyRecord(): void {
    if (this.needsRecord) this.supply('01 FILLER .');
    this.needsRecord = false;
  }

  private enterSection(section: number, name?: Token): void {
    if (section <= this.dataSection) return;
    this.supplyRecord();
    this.phrases.push(frame(name ? wordOf(name) : added(DATA_SECTIONS[section]), added('SECTION .')));
    this.dataSection = section;
    this.needsRecord = section > 1;
  }

  private addData(written: Sentence): void {
    // An EXEC block needs no period after it.
    const sentence = written.slice(
      written.findLastIndex((token) => token.kind === 'word' && token.value === 'END-EXEC') + 1,
    );
    if (sentence.length < 2) return;
    const first = wordAt(sentence, 0);
    const name = sentence[1];
    const last = wordAs(sentence[sentence.length - 1], '.');
    const words = entryWords(sentence);
    if (wordAt(sentence, 1) === 'SECTION') this.enterSection(DATA_SECTIONS.indexOf(first), sentence[0]);
    else if ((first === 'FD' || first === 'SD') && this.dataSection <= 0) {
      this.enterSection(0);
      this.supplyRecord();
      this.push('file', words, [words[0], { ...nameWord(name), spaced: true }, last]);
      this.needsRecord = this.hasFile = true;
    } else if (isLevel(sentence)) {
      if (this.dataSection < 0) this.enterSection(1);
      if (this.dataSection === 0 && !this.hasFile) this.supply('FD Q .');
      const isNamed = name.kind === 'word' && !CLAUSES.has(name.value);
      if (isNamed) words[1] = nameWord(name);
      const bare = [words[0], isNamed ? words[1] : added('FILLER')[0], last];
      this.push('item', name.kind === 'period' ? bare : words, bare);
      this.needsRecord = false;
      this.hasFile = true;
    }
  }

  private addProcedure(sentence: Sentence): void {
    const phrases = maskProcedureSentence(sentence);
    const isHeader =
      phrases.length === 1 && phrases[0].setting === 'frame' && phrases[0].words[0].masked.startsWith('Q');
    if (isHeader && !this.endsSentence) this.supply('.');
    for (const phrase of phrases) this.phrases.push(phrase);
    if (phrases.length > 0) this.endsSentence = sentence.at(-1)?.kind === 'period';
  }
}

export function maskUnit(unit: Unit): Phrase[] {
  const masker = new UnitMasker();
  for (const sentence of unit.sentences) masker.add(sentence);
  masker.finish();
  return masker.phrases;
}

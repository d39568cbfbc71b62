// Brings Hepburn, Kunrei and keyboard romaji to one spelling, and matches it with or without long vowels.
import { toRomaji } from 'wanakana';

const TO_KUNREI: readonly (readonly [RegExp, string])[] = [
  [/m(?=[bpm])/g, 'n'],
  [/[tc]ch/g, 'tch'],
  [/sh(?=i)/g, 's'],
  [/shy?/g, 'sy'],
  [/ch(?=i)/g, 't'],
  [/chy?|cy/g, 'ty'],
  [/tsu/g, 'tu'],
  [/fu/g, 'hu'],
  [/dzu|du/g, 'zu'],
  [/[jd]i/g, 'zi'],
  [/jy?|dy/g, 'zy'],
  [/oh(?![aiueoy])/g, 'ou'],
  [/oo/g, 'ou'],
];

const SYLLABLES = /^(?:([kstpgzdbh])(?=\1)|[kstnhmrgzbp]y[auoe]|[kstnhmrgzdbpf]?[aiueo]|y[auo]|w[aoie]|n)+$/;

/** Lower-case Kunrei spelling, with a long o as `ou`. */
export function kunrei(romaji: string): string {
  return TO_KUNREI.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), romaji.toLowerCase());
}

/** Whether letters can be read as Japanese at all. */
export function isRomaji(letters: string): boolean {
  return SYLLABLES.test(kunrei(letters));
}

export function spellingOfKana(katakana: string): string | undefined {
  const spelling = kunrei(toRomaji(katakana).replaceAll("'", ''));
  return SYLLABLES.test(spelling) ? spelling : undefined;
}

/** What is left of a Kunrei spelling without long vowels or a doubled n. All spellings of a word share it. */
export function skeleton(spelling: string): string {
  return spelling.replace(/ou+/g, 'o').replace(/([aiuen])\1+/g, '$1');
}

/** How many long vowels of a word were left out in writing it, or undefined when what is written is another word. */
export function vowelsDropped(written: string, word: string): number | undefined {
  let position = 0;
  let dropped = 0;
  for (let index = 0; index < word.length; index++) {
    const letter = word[index];
    if (written[position] === letter) {
      position++;
      // Keyboard romaji doubles the n that ends a syllable.
      if (letter === 'n' && written[position] === 'n' && word[index + 1] !== 'n') position++;
    } else if (letter === word[index - 1] || (letter === 'u' && word[index - 1] === 'o')) {
      dropped++;
    } else {
      return undefined;
    }
  }
  return position === written.length ? dropped : undefined;
}

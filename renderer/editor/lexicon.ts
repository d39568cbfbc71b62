// The editor's view of character widths and reserved words.
export function displayWidth(text: string): number {
  return [...text].reduce((width, character) => width + (/[\0-ÿ｡-ﾟ]/.test(character) ? 1 : 2), 0);
}

export function isKeyword(word: string): boolean {
  return /^(DIVISION|SECTION|PIC|PICTURE|VALUE|TO|FROM|BY|OF|USING)$/.test(word);
}

// Ranks names against what the user has typed so far.

/** Letter case and character width do not matter, since an IME often leaves input full-width. */
export function fold(text: string): string {
  return /^[ -~]*$/.test(text) ? text.toLowerCase() : text.normalize('NFKC').toLowerCase();
}

/** Lower is better: a prefix, then a substring, then letters in order. */
function distance(query: string, text: string): number | undefined {
  const position = text.indexOf(query);
  if (position >= 0) return position === 0 ? text.length / 1000 : 1 + position / 1000;
  let next = 0;
  for (const character of query) {
    next = text.indexOf(character, next) + 1;
    if (next === 0) return undefined;
  }
  return 2 + next / 1000;
}

/** An item may go by several names, of which the earlier count for more. */
export function rank<Item>(items: readonly Item[], typed: string, namesOf: (item: Item) => readonly string[]): Item[] {
  const query = fold(typed).trim();
  if (!query) return [...items];
  const scored = items.flatMap((item) => {
    const score = Math.min(
      ...namesOf(item).map((name, order) => (distance(query, fold(name)) ?? Infinity) + order / 2),
    );
    return score === Infinity ? [] : { item, score };
  });
  return scored.sort((left, right) => left.score - right.score).map(({ item }) => item);
}

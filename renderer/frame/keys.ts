// Keyboard shortcuts: matching them, and writing them for the user.

const ON_MAC = navigator.userAgent.includes('Macintosh');
const KEY_NAMES: Partial<Record<string, string>> = { ArrowLeft: '←', ArrowRight: '→' };

export function formatKeys(keys: string): string {
  return keys
    .split('+')
    .map((part) => (part === 'Mod' ? (ON_MAC ? '⌘' : 'Ctrl') : (KEY_NAMES[part] ?? part)))
    .join('+');
}

export function hasModifier(event: KeyboardEvent | MouseEvent): boolean {
  return ON_MAC ? event.metaKey : event.ctrlKey;
}

export function matchesKeys(event: KeyboardEvent, keys: string): boolean {
  const parts = keys.split('+');
  return (
    parts.at(-1)?.toLowerCase() === event.key.toLowerCase() &&
    parts.includes('Mod') === hasModifier(event) &&
    parts.includes('Shift') === event.shiftKey &&
    parts.includes('Alt') === event.altKey
  );
}

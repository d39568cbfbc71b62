// Hands a file to the user, through the browser's or the desktop's save dialog.

const REVOKE_AFTER_MILLISECONDS = 60_000;

export function download(name: string, content: string | Uint8Array | Blob): void {
  const blob = new Blob([content instanceof Uint8Array ? content.slice() : content], {
    type: 'application/octet-stream',
  });
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_AFTER_MILLISECONDS);
}

export function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

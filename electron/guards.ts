// Holds the page to its own address: no navigation away, no other window, no permission, no request elsewhere.
import type { IpcMainEvent, IpcMainInvokeEvent, WebContents } from 'electron';

/** Writing only. The page never reads the clipboard, other than through the user's own paste. */
const ALLOWED_PERMISSION = 'clipboard-sanitized-write';

export function confine(contents: WebContents, pageUrl: string): void {
  const { origin, host } = new URL(pageUrl);
  const ownPrefixes = [pageUrl, `ws://${host}/`, `blob:${origin}/`, 'data:', 'devtools:'];
  const refuseOthers = (event: { url: string; preventDefault(): void }): void => {
    if (event.url !== pageUrl) event.preventDefault();
  };
  contents.on('will-frame-navigate', refuseOthers);
  contents.on('will-redirect', refuseOthers);
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));

  const { session } = contents;
  session.setPermissionRequestHandler((_contents, permission, answer) => answer(permission === ALLOWED_PERMISSION));
  session.setPermissionCheckHandler((_contents, permission) => permission === ALLOWED_PERMISSION);
  session.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({ cancel: !ownPrefixes.some((prefix) => url.startsWith(prefix)) });
  });
  // The spell checker would otherwise download dictionaries.
  session.setSpellCheckerEnabled(false);
}

/** True only for the top frame of our own window, while it shows our own page. */
export function isFromPage(event: IpcMainEvent | IpcMainInvokeEvent, contents: WebContents, pageUrl: string): boolean {
  return event.sender === contents && event.senderFrame?.parent === null && event.senderFrame.url === pageUrl;
}

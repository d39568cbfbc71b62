// What the Electron shell offers the page. In a browser there is none of it.
import type { DesktopBridge } from '../../electron/bridge.ts';

export const desktop = (globalThis as { himotokuDesktop?: DesktopBridge }).himotokuDesktop;

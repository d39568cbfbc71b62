// The few things that pass between the page and the desktop shell. Everything else goes through the workbench.

export const CHANNELS = {
  chooseFolder: 'himotoku:choose-folder',
  appearance: 'himotoku:appearance',
  command: 'himotoku:command',
  closing: 'himotoku:closing',
} as const;

export interface Appearance {
  readonly language: 'ja' | 'en';
  readonly theme: 'system' | 'light' | 'dark';
}

export interface DesktopBridge {
  /** The native dialog. Resolves to undefined when the user cancels. */
  chooseFolder(): Promise<string | undefined>;
  /** So that the native menus and frame match the page. */
  setAppearance(appearance: Appearance): void;
  /** The native menus run the page's commands, by id. */
  onCommand(listener: (id: string) => void): void;
  /** The window closes, or turns to another folder, once the listener has stored what it must. */
  onClosing(listener: () => Promise<void>): void;
}

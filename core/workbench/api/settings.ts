// Requests that read and change the project's settings and the user's own.
import type { Dialect, SourceFormat } from '../../cobol/source/preprocessed.ts';
import type { Language } from '../../text/localized.ts';
import type { CharsetName, Encoding } from '../../text/source-file.ts';
import type { Nothing, Request } from './request.ts';

/** Kept in the folder, as `himotoku.yaml`. What is absent is detected. */
export interface ProjectSettings {
  readonly dialect?: Dialect;
  readonly encoding?: Encoding;
  readonly charset?: CharsetName;
  readonly format?: SourceFormat;
  readonly debugLines?: boolean;
  /** Subfolders, in the order that settles members that share a name. The rest of the folder follows them. */
  readonly libraries?: readonly string[];
  /** Files and subfolders to leave out. */
  readonly exclude?: readonly string[];
  /** Programs that something outside the folder starts. */
  readonly entryPoints?: readonly string[];
  /** The codes of findings and warnings not to show. Errors are always shown. */
  readonly ignoredFindings?: readonly string[];
}

/** Kept in the user's configuration folder, where no opened folder can change them. */
export interface UserSettings {
  readonly language?: Language;
  readonly theme?: 'system' | 'light' | 'dark';
  /** For an opened folder's absolute path, the library folders outside it that are read with it. */
  readonly externalLibraries?: Readonly<Record<string, readonly string[]>>;
}

export interface Settings {
  /** Absent when no folder is open. */
  readonly project?: ProjectSettings;
  readonly user: UserSettings;
}

export interface SettingsApi {
  'settings.read': Request<Nothing, Settings>;
  /** Replaces the project's settings, and indexes again what they affect. */
  'settings.saveProject': Request<ProjectSettings, Settings>;
  /** Changes the given settings and keeps the rest. */
  'settings.saveUser': Request<UserSettings, Settings>;
}

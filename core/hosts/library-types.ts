// The types of the library. Paths in results are relative to their folder, with `/`; lines and columns count from 1.

export interface OpenOptions {
  /** Where the index is kept; by default, in the user's cache folder. */
  readonly stateDirectory?: string;
  /** Of messages; by default, the locale's. */
  readonly language?: 'ja' | 'en';
}

export interface Summary {
  readonly programs: number;
  readonly copybooks: number;
  readonly jobs: number;
  readonly lines: number;
  /** How many members the last refresh analysed. */
  readonly reparsed: number;
  readonly missing: readonly { readonly kind: string; readonly name: string }[];
}

export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly severity: 'error' | 'warning' | 'info';
  readonly code: string;
  readonly message: string;
}

export interface RunOptions {
  /** The lines that ACCEPT reads. */
  readonly input?: readonly string[];
  /** Records by ASSIGN name. The program sees these and no file on disk. */
  readonly files?: Readonly<Record<string, readonly Uint8Array[]>>;
  /** The time limit; by default, 60. */
  readonly seconds?: number;
}

export interface RunResult {
  readonly returnCode: number;
  /** What DISPLAY wrote. */
  readonly output: string;
  /** Every file's records after the run. */
  readonly files: Readonly<Record<string, readonly Uint8Array[]>>;
  /** Present when the run did not end normally. `code` is the host's, such as S0C7, where there is one. */
  readonly abend?: { readonly code?: string; readonly message: string; readonly file?: string; readonly line?: number };
}

export interface GenerateOptions {
  /** The folder that the suites are written to. */
  readonly out: string;
  /** By default, every program. */
  readonly programs?: readonly string[];
  /** For each program. */
  readonly seconds?: number;
  /** For each program. The same `runs` and `seed` give the same suite. */
  readonly runs?: number;
  readonly seed?: number;
}

export interface GeneratedSuite {
  /** The program's. */
  readonly name: string;
  /** Absent when no suite could be made, and then `problems` says why. */
  readonly file?: string;
  readonly tests: number;
  readonly branches: number;
  readonly covered: number;
  readonly problems: readonly string[];
}

export interface TestResults {
  readonly passed: number;
  readonly failed: number;
  readonly failures: readonly {
    readonly test: string;
    readonly file: string;
    readonly line: number;
    readonly messages: readonly string[];
  }[];
}

/** Bad input rejects with an error whose `name` is `InputError`, and whose `code` says which kind. */
export interface Folder {
  /** As of the last refresh. */
  readonly summary: Summary;
  /** Catches up with changes on disk. */
  refresh(): Promise<Summary>;
  /** Diagnostics and findings, the most severe first. */
  check(): Promise<Problem[]>;
  /** Runs a program of the folder, by its PROGRAM-ID, on the calling thread. */
  run(program: string, options?: RunOptions): Promise<RunResult>;
  generateTests(options: GenerateOptions): Promise<GeneratedSuite[]>;
  /** Runs every suite in a folder of tests. */
  runTests(tests: string): Promise<TestResults>;
  close(): void;
}

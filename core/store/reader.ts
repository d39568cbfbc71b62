// What features may ask of the index.

export interface IndexReader {
  /** Changes whenever anything in the index does. */
  readonly generation: number;
  /** The members that copy this copybook, directly or through others. */
  usersOf(copybookName: string): string[];
}

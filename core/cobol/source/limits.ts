// Limits on what one program may pull in. Each is far above real use, and docs/source-files.md states them.

/** How deeply COPY statements may nest. */
export const MAX_COPY_DEPTH = 50;

/** How many COPY statements one program may carry out, nested ones included. */
export const MAX_INCLUSIONS = 20_000;

/** How many tokens one program may have after COPY and REPLACE: about 400,000 lines of code. */
export const MAX_TOKENS = 2_000_000;

/** How long a word may grow through replacement. */
export const MAX_WORD_LENGTH = 1000;

/** How many words REPLACING and REPLACE may compare in one program. */
export const MAX_REPLACEMENT_STEPS = 30_000_000;

/** How many tokens REPLACING and REPLACE may put into one program. */
export const MAX_REPLACED_TOKENS = 500_000;

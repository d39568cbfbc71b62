// Limits on what the parser accepts. They lie well above real use, and keep every later pass within its stack and memory.

/** Statements inside statements. An ELSE IF chain nests once for each IF. */
export const MAX_STATEMENT_NESTING = 400;

/** Parentheses, subscripts and function calls inside each other, and programs inside programs. */
export const MAX_NESTING = 100;

/** Operators in one expression or condition. */
export const MAX_OPERATORS = 1000;

/** Bytes in one record: the limit of IBM Enterprise COBOL for 31-bit programs. */
export const MAX_RECORD_SIZE = 999_999_999;

/** Digit positions in a numeric PICTURE or literal. */
export const MAX_DIGITS = 38;

/** Diagnostics that the parser reports for one member. */
export const MAX_DIAGNOSTICS = 500;

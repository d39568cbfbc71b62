// What a digest takes from a program's tokens, in one pass, since they are too many to stay in the processor's cache.
import type { Token } from '../../cobol/model/index.ts';

export const MEMBER_NAME = /^[A-Z#@$][\w#@$-]{2,29}$/;

export interface TokenFindings {
  /** The literals that could be a member's name. */
  readonly literals: ReadonlySet<string>;
  /** The name in each use of an intrinsic function. */
  readonly functions: readonly Token[];
}

export function scanTokens(tokens: readonly Token[]): TokenFindings {
  const literals = new Set<string>();
  const functions: Token[] = [];
  let inExec = false;
  for (let position = 0; position < tokens.length; position++) {
    const { kind, value } = tokens[position];
    if (kind === 'string' && MEMBER_NAME.test(value.trimEnd())) literals.add(value.trimEnd());
    if (kind !== 'word') continue;
    if (value === 'EXEC' || value === 'END-EXEC') inExec = value === 'EXEC';
    else if (value === 'FUNCTION' && !inExec && tokens[position + 1].kind === 'word')
      functions.push(tokens[position + 1]);
  }
  return { literals, functions };
}

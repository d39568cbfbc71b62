// The one place where the page shares code with the front end, so that both agree on columns and reserved words.
import { isReserved } from '../../core/cobol/reserved.ts';

export { LineColumns } from '../../core/cobol/source/line-columns.ts';
export { displayWidth } from '../../core/text/columns.ts';

export function isKeyword(word: string): boolean {
  return isReserved(word, 'ibm');
}

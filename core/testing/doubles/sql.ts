// The double behind EXEC SQL.
import type { ExecSqlStatement } from '../../cobol/model/index.ts';
import { sqlCommandOf } from '../../mainframe/sql/command.ts';
import type { ExecPort } from '../../runtime/index.ts';
import { numericStatus, type Exchange } from './exchange.ts';
import { serviceOf } from './service.ts';

const NOT_FOUND = 100;

export function createSqlDouble(exchange: Exchange): ExecPort<ExecSqlStatement> {
  return {
    execute(invocation) {
      const { frame, statement } = invocation;
      const { executable, codes, whenever } = sqlCommandOf(statement, frame.program);
      const service = serviceOf(frame.program, statement);
      if (!executable || !service) return undefined;
      const answer = exchange.ask(service, invocation);
      if ('kind' in answer) return answer;
      const code = numericStatus(answer);
      const succeeded = code >= 0 && code !== NOT_FOUND;
      if (succeeded) exchange.deliver(answer, invocation);
      frame.find('SQLCODE')?.set(code);
      const usualState = code === 0 ? '00000' : code === NOT_FOUND ? '02000' : code > 0 ? '01000' : '58004';
      frame.find('SQLSTATE')?.set(codes.find((each) => each.code === code)?.state ?? usualState);
      const counts = frame.find('SQLERRD')?.item;
      if (counts) frame.field(counts, [3])?.set(succeeded && /INSERT|UPDATE|DELETE/.test(service.verb) ? 1 : 0);
      const event = code === NOT_FOUND ? 'not-found' : code < 0 ? 'error' : code > 0 ? 'warning' : undefined;
      const target = whenever.find(({ on }) => on === event)?.label.target;
      return target && { kind: 'go-to', target };
    },
  };
}

// HANDLE, IGNORE, PUSH and POP: where each program goes on a condition, a key or an abend.
import type { Procedure, Program } from '../../cobol/model/index.ts';
import type { CicsCommand, CicsCondition } from '../../mainframe/cics/model.ts';
import type { Abend, Transfer } from '../../runtime/index.ts';

/** By `CONDITION name`, `AID key` or `ABEND`. */
type Labels = Map<string, Procedure | 'ignore' | 'default'>;

/** These end a run for a reason of ours, which the host's abend exit would never see. */
const NOT_RECOVERABLE = /^(unsupported|cancelled)$|-limit$/;

export class Handlers {
  private readonly stacks = new Map<Program, Labels[]>();
  private readonly suspendedExits = new Map<Program, Procedure>();

  /** Carries out a command that changes the handlers. False for any other. */
  change({ command, handlers, options }: CicsCommand, program: Program): boolean {
    if (!/^(HANDLE|IGNORE|PUSH|POP) /.test(command) || options.has('PROGRAM')) return false;
    const stack = this.stackOf(program);
    const labels = stack[stack.length - 1];
    const kind = command.split(' ')[1];
    if (command === 'PUSH HANDLE') stack.push(new Map());
    else if (command === 'POP HANDLE') stack.length = Math.max(1, stack.length - 1);
    else if (command === 'IGNORE CONDITION') options.forEach((_, name) => labels.set(`${kind} ${name}`, 'ignore'));
    else if (command === 'HANDLE ABEND') {
      const label = options.has('RESET') ? this.suspendedExits.get(program) : handlers.at(0)?.label?.target;
      this.takeExit(program);
      labels.set(kind, label ?? 'default');
    } else for (const { name, label } of handlers) labels.set(`${kind} ${name}`, label?.target ?? 'default');
    return true;
  }

  /** Where control goes after a command. `aid` is the key that a RECEIVE took in. */
  transfer(
    command: CicsCommand,
    program: Program,
    condition: CicsCondition | undefined,
    aid: string | undefined,
  ): Transfer | undefined {
    if (command.checked) return undefined;
    const labels = this.labelsOf(program);
    const forKey = aid && (labels.get(`AID ${aid}`) ?? (aid === 'ENTER' ? undefined : labels.get('AID ANYKEY')));
    if (typeof forKey === 'object') return { kind: 'go-to', target: forKey };
    if (!condition) return undefined;
    const { name, abend } = condition;
    const handler = labels.get(`CONDITION ${name}`) ?? (abend && labels.get('CONDITION ERROR'));
    if (typeof handler === 'object') return { kind: 'go-to', target: handler };
    if (handler === 'ignore' || !abend) return undefined;
    const message = { en: `Nothing handles the condition ${name}.`, ja: `${name} 条件が処理されていません。` };
    return { kind: 'abend', code: abend, message };
  }

  /** The program's abend exit, which is then off until it is set again. */
  recover({ cause }: Abend, program: Program): Procedure | undefined {
    return NOT_RECOVERABLE.test(cause) ? undefined : this.takeExit(program);
  }

  /** Forgets one program's handlers when it starts afresh, or everyone's for ABEND CANCEL. */
  clear(program?: Program): void {
    if (program) this.stacks.delete(program);
    else this.stacks.clear();
  }

  private takeExit(program: Program): Procedure | undefined {
    const labels = this.labelsOf(program);
    const label = labels.get('ABEND');
    if (typeof label !== 'object') return undefined;
    labels.delete('ABEND');
    this.suspendedExits.set(program, label);
    return label;
  }

  private stackOf(program: Program): Labels[] {
    const stack = this.stacks.get(program) ?? [new Map()];
    this.stacks.set(program, stack);
    return stack;
  }

  private labelsOf(program: Program): Labels {
    return this.stackOf(program).at(-1) ?? new Map();
  }
}

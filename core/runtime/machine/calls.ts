// CALL, CANCEL and EXEC: finding the program or the port, and acting on what a port answers.
import type { CallStatement, ExecStatement, Expression, Program, Statement } from '../../cobol/model/index.ts';
import { firstParagraph } from '../../cobol/walk.ts';
import type { CharsetName } from '../../text/source-file.ts';
import type { StackEntry } from '../api/outcome.ts';
import type {
  CallInvocation,
  ClockReading,
  Field,
  Invocation,
  Memory,
  Ports,
  Storage,
  Transfer,
} from '../api/ports.ts';
import { Fault, missingProgram, unsupported } from '../fault.ts';
import { SERVICES } from '../services.ts';
import { activate, Ending, entryOf, LevelEnd, link, returnCodeOf } from './activation.ts';
import type { LoadedProgram } from './loaded-program.ts';
import { FELL_THROUGH, goTo } from './protocol.ts';

class PortInvocation<S extends Statement> implements Invocation<S> {
  readonly statement: S;
  readonly frame: LoadedProgram;
  readonly charset: CharsetName;
  readonly memory: Memory;

  constructor(frame: LoadedProgram, statement: S) {
    this.statement = statement;
    this.frame = frame;
    this.charset = frame.unit.characters.name;
    this.memory = frame.unit.memory;
  }

  // Arrow functions, so that a port may take them out of the object.
  readonly operand = (expression: Expression): Field => this.frame.operand(expression);

  readonly setPointer = (expression: Expression, address: number): void => {
    if (expression.kind === 'address-of' && expression.operand.kind === 'reference') {
      this.frame.bind(expression.operand.item, this.memory.resolve(address));
    } else this.operand(expression).set(address);
  };

  readonly link = (name: string, parameters: readonly (Storage | undefined)[]): boolean =>
    link(this.frame.unit, name, parameters);

  readonly now = (): ClockReading => this.frame.unit.current.now();

  readonly stack = (): StackEntry[] => this.frame.unit.current.stack();
}

class PortCall extends PortInvocation<CallStatement> implements CallInvocation {
  readonly name: string;
  readonly arguments: readonly (Field | undefined)[];
  returnCode = 0;

  constructor(frame: LoadedProgram, statement: CallStatement, name: string, given: readonly (Field | undefined)[]) {
    super(frame, statement);
    this.name = name;
    this.arguments = given;
  }

  readonly setReturnCode = (code: number): void => {
    this.returnCode = code;
  };
}

function follow(frame: LoadedProgram, transfer: Transfer | undefined): number {
  switch (transfer?.kind) {
    case undefined:
      return FELL_THROUGH;
    case 'go-to': {
      const paragraph = firstParagraph(transfer.target);
      if (frame.program.paragraphs[paragraph.index] !== paragraph || !frame.lowering.flow.labels.has(paragraph.index)) {
        throw unsupported(`GO TO ${transfer.target.name} (${frame.program.name})`);
      }
      return goTo(paragraph.index);
    }
    case 'return':
      throw new LevelEnd();
    case 'xctl':
      throw new LevelEnd(transfer);
    case 'stop':
      throw new Ending(returnCodeOf(frame));
    case 'unsupported':
      throw new Fault('unsupported', undefined, transfer.message);
    case 'abend': {
      const { code, message } = transfer;
      throw new Fault(
        'requested',
        code,
        message ?? { en: `The program asked for abend ${code}.`, ja: `プログラムが異常終了 ${code} を要求しました。` },
      );
    }
  }
}

function nameOfExec(statement: ExecStatement): string {
  if (statement.kind === 'exec-command') return `EXEC ${statement.language} ${statement.options[0]?.name ?? ''}`;
  const [first] = statement.parts;
  return `EXEC SQL ${first?.token.value ?? ''}`;
}

export function execute(frame: LoadedProgram, statement: ExecStatement): number {
  const { sql, cics, dli } = frame.unit.current.ports;
  if (statement.kind === 'exec-sql') {
    if (sql) return follow(frame, sql.execute(new PortInvocation(frame, statement)));
  } else {
    const port = statement.language === 'CICS' ? cics : dli;
    if (port?.execute) return follow(frame, port.execute(new PortInvocation(frame, statement)));
  }
  const name = nameOfExec(statement);
  throw new Fault('unsupported', undefined, {
    en: `${name} needs the sandbox, or a test that scripts its reply.`,
    ja: `${name} の実行には、サンドボックスか、応答を記述したテストが必要です。`,
  });
}

/** Contained programs, then COMMON ones of the enclosing programs, then the rest of the file, then the library. */
function resolve({ program: caller, unit }: LoadedProgram, name: string): Program | undefined {
  const answers = (program: Program): boolean => program.name === name || entryOf(program, name) !== undefined;
  for (let scope: Program | undefined = caller; scope; scope = scope.parent) {
    const found = scope.nested.find((nested) => nested.name === name && (scope === caller || nested.common));
    if (found) return found;
  }
  return caller.compilation.programs.find((program) => !program.parent && answers(program)) ?? unit.findProgram(name);
}

export function programName(frame: LoadedProgram, target: Field): string {
  if (target.item?.category === 'pointer') return frame.unit.memory.entries.get(target.number()) ?? 'NULL';
  return target.text().trim().toUpperCase();
}

const DLI_CALL = /^(CBL|AIB|CEE)TDLI$/;
const MQ_CALL = /^(MQ(CONNX?|DISC|OPEN|CLOSE|GET|PUT1?|INQ|SET|CMIT|BACK|BEGIN|SUB)|CSQB[A-Z0-9]{3,4})$/;

function askPorts({ call, dli, mq }: Ports, invocation: PortCall): Transfer | 'pass' | 'missing' | undefined {
  const special = dli && DLI_CALL.test(invocation.name) ? dli : mq && MQ_CALL.test(invocation.name) ? mq : undefined;
  const answer = special?.call ? special.call(invocation) : 'pass';
  return answer === 'pass' && call ? call.call(invocation) : answer;
}

/** Gives the return code, or undefined where the program is missing and the statement handles that. */
export function call(
  frame: LoadedProgram,
  statement: CallStatement,
  name: string,
  given: readonly (Field | undefined)[],
): number | undefined {
  const { unit } = frame;
  const { ports } = unit.current;
  unit.current.step();
  let invocation = ports.call || ports.dli || ports.mq ? new PortCall(frame, statement, name, given) : undefined;
  let answer = invocation ? askPorts(ports, invocation) : 'pass';
  if (answer === 'pass') {
    const program = resolve(frame, name);
    if (program) return callProgram(frame, statement, program, name, given);
    const service = SERVICES.get(name);
    invocation ??= new PortCall(frame, statement, name, given);
    answer = service ? service(invocation) : 'missing';
  }
  if (answer === 'missing') {
    if (statement.handlers?.on) return undefined;
    throw missingProgram(name);
  }
  if (follow(frame, answer) !== FELL_THROUGH) throw unsupported(`GO TO (CALL ${name})`);
  if (statement.returning) frame.operand(statement.returning).set(invocation?.returnCode ?? 0);
  return invocation?.returnCode ?? 0;
}

function callProgram(
  caller: LoadedProgram,
  { returning }: CallStatement,
  program: Program,
  name: string,
  given: readonly (Field | undefined)[],
): number {
  const callee = caller.unit.load(program);
  if (program.initial && callee.active === 0) callee.module.restoreProgram(program);
  let result: Field | undefined;
  const finish = (): void => {
    result = program.returning && callee.field(program.returning);
  };
  activate(callee, name, given, { finish });
  if (program.initial) callee.module.closeFiles(program);
  const code = returnCodeOf(callee);
  if (returning && result) caller.operand(returning).setBytes(result.view());
  else if (returning) caller.operand(returning).set(code);
  return code;
}

export function cancel(frame: LoadedProgram, name: string): void {
  const program = resolve(frame, name);
  const loaded = program && frame.unit.load(program);
  if (loaded?.active === 0) loaded.module.restoreProgram(loaded.program);
}

export function stopRun(frame: LoadedProgram): never {
  throw new Ending(returnCodeOf(frame));
}

/** EXIT PROGRAM does nothing in a main program. One with parameters, or run in part, is a subprogram under test. */
export function isCalled({ unit, program }: LoadedProgram): boolean {
  const { activations, request } = unit.current;
  return (
    activations.length > 1 ||
    program.parameters.length > 0 ||
    request.procedure !== undefined ||
    request.entry !== undefined
  );
}

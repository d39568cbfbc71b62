// What an EXEC DLI command or a DL/I call means: its function, its segments and its operands.
import type { CallStatement, DataReference, ExecCommandStatement, Expression } from '../../cobol/model/index.ts';
import type { Access } from '../cics/model.ts';
import { calledName, initialText } from '../constants.ts';
import type { DliRequest } from './model.ts';

/** Each function's access, and its status codes with the likeliest first. */
const FUNCTIONS: Readonly<Partial<Record<string, readonly [Access | undefined, ...string[]]>>> = {
  GU: ['read', 'GE', 'BA'],
  GN: ['read', 'GB', 'GE', 'GA', 'GK', 'BA'],
  GNP: ['read', 'GE', 'GA', 'GK', 'BA'],
  ISRT: ['create', 'II', 'GE', 'BA'],
  LOAD: ['create', 'LB'],
  REPL: ['update', 'BA'],
  DLET: ['delete', 'BA'],
  SCHD: [undefined, 'TH', 'TC', 'TE'],
};
/** A command abends on these, where a call returns them. */
const CALL_ONLY: Readonly<Partial<Record<string, readonly string[]>>> = { REPL: ['DJ', 'DA'], DLET: ['DJ', 'DA'] };
const LONG_NAMES: Readonly<Partial<Record<string, string>>> = {
  INSERT: 'ISRT',
  REPLACE: 'REPL',
  DELETE: 'DLET',
  CHECKPOINT: 'CHKP',
  SCHEDULE: 'SCHD',
  TERMINATE: 'TERM',
};
const INTERFACES = new Set(['CBLTDLI', 'AIBTDLI', 'CEETDLI', 'AERTDLI']);

/** Undefined for a statement that is no DL/I request. */
export function dliRequestOf(statement: ExecCommandStatement | CallStatement): DliRequest | undefined {
  if (statement.kind === 'call')
    return INTERFACES.has(calledName(statement) ?? '') ? callRequest(statement) : undefined;
  return statement.language === 'DLI' ? commandRequest(statement) : undefined;
}

function referenceOf(expression: Expression | undefined): DataReference | undefined {
  return expression?.kind === 'reference' ? expression : undefined;
}

function commandRequest({ options }: ExecCommandStatement): DliRequest {
  const named = (name: string): typeof options => options.filter((option) => option.name === name);
  const verb = options.at(0)?.name ?? '';
  const get = named('PARENT').length > 0 ? 'GNP' : named('UNIQUE').length > 0 ? 'GU' : 'GN';
  const name = verb === 'GET' ? get : (LONG_NAMES[verb] ?? verb);
  const [access, ...statuses] = FUNCTIONS[name] ?? [undefined];
  const operand = (option: (typeof options)[number] | undefined): Expression | undefined =>
    option?.value ?? option?.references.at(0);
  // A name in two pairs of parentheses is a data item that holds the name.
  const nameIn = (option: (typeof options)[number]): string | undefined => {
    const held = operand(option);
    if (held) return initialText(held)?.trim();
    return option.tokens?.length === 1 ? option.tokens[0].value : undefined;
  };
  const written = options.filter((option) => option.name === 'INTO' || option.name === 'KEYFEEDBACK');
  const psb = named('PSB').at(0);
  return {
    function: name,
    access,
    segments: named('SEGMENT').flatMap((option) => nameIn(option) ?? []),
    pcb: operand(named('PCB').at(0)),
    psb: psb && (operand(psb) ?? nameIn(psb)),
    reads: options
      .filter((option) => !written.includes(option))
      .flatMap((option): readonly Expression[] => (option.value ? [option.value] : option.references)),
    writes: written.flatMap((option) => referenceOf(option.value) ?? []),
    from: referenceOf(named('FROM').at(-1)?.value),
    into: referenceOf(named('INTO').at(-1)?.value),
    statuses,
  };
}

function callRequest(statement: CallStatement): DliRequest {
  const operands = statement.arguments.map((argument) => argument.value);
  const counted = referenceOf(operands.at(0))?.item.category === 'numeric';
  const [code, pcb, area, ...searches]: (Expression | undefined)[] = operands.slice(counted ? 1 : 0);
  const name = (code && initialText(code))?.trim();
  const plain = name?.replace(/^GH/, 'G') ?? '';
  const [access, ...statuses] = FUNCTIONS[plain] ?? [undefined];
  const receives = access === 'read' || name === undefined || name === 'XRST' || name === 'PCB';
  const into = receives ? referenceOf(area) : undefined;
  const segments = searches.map((search) => (search && initialText(search))?.slice(0, 8).trim());
  return {
    function: name,
    access,
    segments: segments.filter((segment): segment is string => Boolean(segment)),
    pcb: name === 'PCB' ? undefined : pcb,
    psb: name === 'PCB' ? pcb : undefined,
    reads: operands.filter((operand) => operand !== into || name === undefined),
    writes: [name === 'PCB' ? undefined : referenceOf(pcb), into].filter((operand) => operand !== undefined),
    from: access === 'read' ? undefined : referenceOf(area),
    into,
    statuses: [...(CALL_ONLY[plain] ?? []), ...statuses],
  };
}

// Runs a small program and looks at what it left.
import type { Dialect, Program } from '../../core/cobol/model/index.ts';
import { createRunUnit, type RunRequest, type RunUnitOptions } from '../../core/runtime/index.ts';
import { bind, compileText, programText, type ProgramParts } from '../support/cobol.ts';

export interface Settings extends Partial<RunUnitOptions>, Omit<RunRequest, 'program'> {
  dialect?: Dialect;
  /** Compiler options for a CBL line. */
  cbl?: string;
  called?: Program[];
}

export function run(parts: ProgramParts | Program, settings: Settings = {}) {
  const { dialect, cbl, called = [], charset = 'latin1' } = settings;
  const program =
    'kind' in parts
      ? parts
      : cbl
        ? compileText(`CBL ${cbl}\n${programText(parts)}`, {}, { format: 'free' }).programs[0]
        : bind(parts, { dialect });
  const unit = createRunUnit({
    ...settings,
    charset,
    findProgram: (name) => called.find((each) => each.name === name),
  });
  const outcome = unit.run({ ...settings, program });
  const field = (name: string) => unit.load(program).find(name)!;
  return {
    ...outcome,
    unit,
    program,
    value: (name: string) => field(name).value(),
    hex: (name: string) => hex(field(name).view()),
  };
}

/** What the statements display, with lines joined by `|`. An abend fails the test. */
export function shows(data: string, procedure: string, settings: Settings = {}) {
  const { output, abend } = run({ data, procedure }, settings);
  if (abend) throw new Error(abend.message.en);
  return output.replace(/\n$/, '').replaceAll('\n', '|');
}

export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex').toUpperCase();
export const bytesOf = (text: string) => new Uint8Array(Buffer.from(text, 'latin1'));
export const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1');

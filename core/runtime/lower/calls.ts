// CALL, CANCEL, DISPLAY, ACCEPT and the statements that end a program.
import type {
  AcceptStatement,
  Argument,
  CallStatement,
  CancelStatement,
  DisplayStatement,
  Expression,
  StopStatement,
} from '../../cobol/model/index.ts';
import { formatOf, isFixedPoint } from '../data/format.ts';
import { call, cancel, programName, stopRun } from '../machine/calls.ts';
import { accept, display, showDecimal, showNumber } from '../machine/console.ts';
import { setAddress } from '../machine/pointers.ts';
import { LEFT_PROGRAM } from '../machine/protocol.ts';
import type { Code, Emitter } from './emitter.ts';
import { copied, fieldAtPlace, fieldOf, fullwordOf } from './fields.ts';
import { isNumericOperand, quantityOf, readPlace } from './numbers.ts';
import { placeOf, referenceTo, viewOf } from './places.ts';
import { toReal, wholeNumber, type Quantity } from './quantity.ts';
import { lowerHandlers } from './statements.ts';
import { store } from './stores.ts';
import { textOf } from './texts.ts';

function targetOf(out: Emitter, target: Expression): Code {
  if (target.kind === 'text') return out.constant(target.text.trim().toUpperCase());
  return out.call(programName, 'X', fieldOf(out, target));
}

function argumentOf(out: Emitter, { by, value }: Argument): Code {
  if (value.kind === 'keyword') return 'undefined';
  if (value.kind === 'reference' && by !== 'reference')
    return fieldAtPlace(out, copied(out, placeOf(out, value)), value.item);
  const whole =
    (value.kind === 'number' && value.scale === 0) || (value.kind === 'figurative' && value.figurative === 'zero');
  const binary = whole && (by === 'value' || out.context.program.compilation.dialect !== 'ibm');
  return binary ? fullwordOf(out, value) : fieldOf(out, value);
}

function setReturnCode(out: Emitter, value: Quantity): void {
  store(out, placeOf(out, referenceTo(out.context.program.returnCode)), value);
}

export function lowerCall(out: Emitter, statement: CallStatement): void {
  const name = out.hold(targetOf(out, statement.target));
  const given = statement.arguments.map((argument) => out.hold(argumentOf(out, argument)));
  const code = out.hold(out.call(call, 'X', out.constant(statement), name, `[${given.join(',')}]`));
  out.when(`${code}!==undefined`, () => {
    if (!statement.returning) setReturnCode(out, wholeNumber(code, 2 ** 32, true));
    statement.arguments.forEach(({ by, value }, index) => {
      if (by !== 'reference' || value.kind !== 'address-of' || value.operand.kind !== 'reference') return;
      const { item } = value.operand;
      if (item.area.based && !item.parent)
        out.run(out.call(setAddress, 'X', out.constant(item), `${given[index]}.number()`));
    });
  });
  lowerHandlers(out, statement, `${code}===undefined`);
}

export function lowerCancel(out: Emitter, { targets }: CancelStatement): void {
  for (const target of targets) out.run(out.call(cancel, 'X', targetOf(out, target)));
}

export function lowerStop(out: Emitter, { kind, returning }: StopStatement): void {
  if (returning) setReturnCode(out, quantityOf(out, returning));
  out.run(kind === 'goback' ? `return ${LEFT_PROGRAM}` : out.call(stopRun, 'X'));
}

/** Gives a string, or bytes for `display` to decode. */
function shown(out: Emitter, value: Expression): Code {
  const { characters } = out.context;
  if (value.kind === 'number' && value.first.kind === 'number') return out.constant(value.first.text);
  if (value.kind !== 'reference' && isNumericOperand(value))
    return out.call(showDecimal, 'X', toReal(out, quantityOf(out, value)).code, 'undefined');
  const place = textOf(out, value, { raw: true });
  const { item } = place;
  if (place.wide) return `${out.constant(characters)}.decodeWide(${viewOf(place)})`;
  if (item?.category === 'float') return out.call(showDecimal, 'X', readPlace(out, place).code, out.constant(item));
  if (!item || !isFixedPoint(item) || item.blankWhenZero) return viewOf(place);
  const format = formatOf(item, characters);
  const fullRange = format.fullRange || (format.kind === 'binary' && !out.context.rules.truncatesBinary);
  return out.call(showNumber, 'X', place.bytes, place.offset, out.constant({ ...format, fullRange }));
}

export function lowerDisplay(out: Emitter, statement: DisplayStatement): void {
  const { values, device, noAdvancing } = statement;
  const parts = values.map((value) => shown(out, value));
  out.run(out.call(display, 'X', `[${parts.join(',')}]`, out.constant(device), String(noAdvancing)));
  lowerHandlers(out, statement, 'false');
}

export function lowerAccept(out: Emitter, statement: AcceptStatement): void {
  const { target, from, name } = statement;
  const field = fieldAtPlace(out, placeOf(out, target, true), target.item);
  const failed = out.temporary(
    `!${out.call(accept, 'X', field, out.constant(from), name ? fieldOf(out, name) : 'undefined')}`,
  );
  lowerHandlers(out, statement, failed);
}

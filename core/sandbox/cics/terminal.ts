// The commands that write to the terminal and read from it.
import type { BmsMap } from '../../mainframe/bms/model.ts';
import { failure } from '../failure.ts';
import { receiveMap, sendMap } from './mapping.ts';
import type { Options } from './options.ts';
import type { Commands, Response } from './service.ts';
import type { Task } from './task.ts';

export function terminalCommands(task: Task): Commands {
  const { screen } = task.region;
  const { definitions, catalog } = task.sandbox;
  const { charset } = catalog;

  const mapOf = (options: Options): BmsMap => {
    const name = options.name('MAP', 7) ?? '';
    const mapset = options.name('MAPSET', 8) ?? name;
    const map = definitions.mapset(mapset)?.maps.find((candidate) => candidate.name === name);
    if (map) return map;
    throw failure(
      `No BMS source defines the map ${name} of ${mapset}.`,
      `マップセット ${mapset} のマップ ${name} の BMS ソースがありません。`,
    );
  };

  const sending =
    (draw: (options: Options) => void) =>
    (options: Options): Response => {
      if (!task.attached) return ['INVREQ', 200];
      if (options.has('ERASE')) screen.erase();
      if (options.has('ERASEAUP')) screen.resetModified(true);
      if (options.has('FRSET')) screen.resetModified(false);
      draw(options);
      screen.cursor = options.number('CURSOR') ?? screen.cursor;
      return undefined;
    };

  const sendText = sending((options) => screen.write(charset.decode(options.bytes('FROM') ?? new Uint8Array(0))));

  const receive = (options: Options): Response => {
    if (!task.attached) return ['INVREQ', 200];
    const data = charset.encode([...task.takeInput().fields.values()].join(' '));
    const room = options.number('MAXLENGTH');
    if (room !== undefined) options.store('LENGTH', room);
    return options.deliver(data);
  };

  return {
    'SEND MAP': sending((options) => {
      const map = mapOf(options);
      const { command, invocation } = options;
      const from = command.from && !options.has('MAPONLY') ? invocation.operand(command.from) : undefined;
      if (map.controls.includes('FRSET')) screen.resetModified(false);
      const output = {
        data: from?.bytes.subarray(from.offset),
        dataOnly: options.has('DATAONLY'),
        symbolicCursor: options.has('CURSOR'),
        program: invocation.frame.program.name,
      };
      sendMap(screen, map, output, charset);
    }),
    'SEND TEXT': sendText,
    SEND: sendText,
    'SEND CONTROL': sending(() => {}),
    'SEND PAGE': sending(() => {}),
    RECEIVE: receive,
    'RECEIVE MAP'(options) {
      if (!task.attached) return ['INVREQ', 200];
      const map = mapOf(options);
      const record = receiveMap(task.takeInput(), map, charset);
      const { command, invocation } = options;
      // On MAPFAIL the program's record stays as it was.
      if (!record) return 'MAPFAIL';
      if (command.into) invocation.operand(command.into).setBytes(record);
      else options.point('SET', record);
      return undefined;
    },
  };
}

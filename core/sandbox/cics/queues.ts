// Temporary storage, transient data and named counters. None of them is backed out.
import { packBytes, unpackBytes } from '../catalog/queues.ts';
import type { Options } from './options.ts';
import type { Commands, Response } from './service.ts';
import type { Task } from './task.ts';

const MAX_ITEM_LENGTH = 32_763;
const MAX_TS_ITEMS = 32_767;
const NO_COUNTER = ['INVREQ', 201] as const;

export function queueCommands(task: Task): Commands {
  const { catalog } = task.sandbox;
  const { queues } = catalog;
  const { lastItems } = task.region;
  const nameOf = (options: Options, most?: number): string => options.name('QUEUE', most) ?? '';
  const fits = (data: Uint8Array | undefined): data is Uint8Array =>
    data !== undefined && data.length > 0 && data.length <= MAX_ITEM_LENGTH;

  const counterName = (options: Options): string => options.name('COUNTER') ?? '';
  const setCounter = (options: Options, value: number): undefined => {
    queues.remove('counter', counterName(options));
    queues.append('counter', counterName(options), { data: packBytes(catalog.charset.encode(String(value))) });
  };
  const withCounter =
    (action: (options: Options, value: number) => Response) =>
    (options: Options): Response => {
      const item = queues.items('counter', counterName(options))?.at(0);
      return item ? action(options, Number(catalog.charset.decode(unpackBytes(item.data)))) : NO_COUNTER;
    };

  return {
    'WRITEQ TS'(options) {
      const data = options.bytes('FROM');
      const items = queues.items('ts', nameOf(options));
      if (!fits(data)) return 'LENGERR';
      if (options.has('REWRITE')) {
        const item = items?.[(options.number('ITEM') ?? 0) - 1];
        if (item) item.data = packBytes(data);
        return item ? undefined : items ? 'ITEMERR' : 'QIDERR';
      }
      if (items?.length === MAX_TS_ITEMS) return 'ITEMERR';
      const { length } = queues.append('ts', nameOf(options), { data: packBytes(data) });
      options.store('ITEM', length);
      options.store('NUMITEMS', length);
      return undefined;
    },
    'READQ TS'(options) {
      const items = queues.items('ts', nameOf(options));
      if (!items) return 'QIDERR';
      const number = options.number('ITEM') ?? (lastItems.get(nameOf(options)) ?? 0) + 1;
      if (!(number >= 1 && number <= items.length)) return 'ITEMERR';
      lastItems.set(nameOf(options), number);
      options.store('NUMITEMS', items.length);
      return options.deliver(unpackBytes(items[number - 1].data));
    },
    'DELETEQ TS'(options) {
      lastItems.delete(nameOf(options));
      return queues.remove('ts', nameOf(options)) ? undefined : 'QIDERR';
    },
    'WRITEQ TD'(options) {
      const data = options.bytes('FROM');
      return fits(data) ? void queues.append('td', nameOf(options, 4), { data: packBytes(data) }) : 'LENGERR';
    },
    'READQ TD'(options) {
      const item = queues.items('td', nameOf(options, 4))?.shift();
      return item ? options.deliver(unpackBytes(item.data)) : 'QZERO';
    },
    'DELETEQ TD': (options) => void queues.remove('td', nameOf(options, 4)),

    'DEFINE COUNTER': (options) =>
      queues.items('counter', counterName(options))
        ? ['INVREQ', 202]
        : setCounter(options, options.number('VALUE') ?? 0),
    'DELETE COUNTER': withCounter((options) => void queues.remove('counter', counterName(options))),
    'UPDATE COUNTER': withCounter((options) => setCounter(options, options.number('VALUE') ?? 0)),
    'QUERY COUNTER': withCounter((options, value) => void options.store('VALUE', value)),
    'GET COUNTER': withCounter((options, value) => {
      options.store('VALUE', value);
      return setCounter(options, value + (options.number('INCREMENT') ?? 1));
    }),
  };
}

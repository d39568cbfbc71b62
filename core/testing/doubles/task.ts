// The state in which a run starts: its clock, its parameters and, under CICS, the EIB.
import { AID_KEYS } from '../../mainframe/cics/keys.ts';
import type { ClockReading, Frame, Storage } from '../../runtime/index.ts';
import { eibClock } from '../../sandbox/cics/eib.ts';
import { charsetOf } from '../../text/charset.ts';
import { InputError } from '../../text/diagnostic.ts';
import { resized } from '../fields/bytes.ts';
import { LONGEST_COMMAREA } from '../fields/layout.ts';
import type { Layouts } from '../fields/layouts.ts';
import type { Scenario } from '../scenario.ts';

export const DEFAULT_CLOCK = '2024-04-01T09:30:00';

/** The machine's own time zone plays no part. */
export function readClock(text = DEFAULT_CLOCK): ClockReading {
  const match = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?))?(?:Z|([+-])(\d\d):(\d\d))?$/.exec(text);
  const local = match ? Date.parse(`${match[1]}T${match[2] ?? '00:00'}Z`) : NaN;
  if (!match || Number.isNaN(local) || !new Date(local).toISOString().startsWith(match[1])) {
    throw new InputError('bad-clock', {
      en: `${text} is not a date and time such as ${DEFAULT_CLOCK}.`,
      ja: `${text} は ${DEFAULT_CLOCK} の形式の日時ではありません。`,
    });
  }
  const offsetMinutes = match[3] ? Number(`${match[3]}1`) * (Number(match[4]) * 60 + Number(match[5])) : 0;
  return { time: local - offsetMinutes * 60_000, offsetMinutes };
}

export function parameterStorage(layouts: Layouts, scenario: Scenario): (Storage | undefined)[] {
  const { space } = charsetOf(layouts.charset);
  const { commarea, eib } = layouts;
  return layouts.program.parameters.map(({ item }, position) => {
    if (position === eib) return { bytes: new Uint8Array(item.area.size), offset: 0 };
    const given = scenario.parameters?.[position];
    if (position === commarea && !given && !scenario.perform) return undefined;
    const size = position === commarea ? LONGEST_COMMAREA : item.area.size;
    return { bytes: resized(given ?? layouts.ofParameter(position).blank, size, space), offset: 0 };
  });
}

export function prepareEib(frame: Frame, layouts: Layouts, scenario: Scenario, clock: ClockReading): void {
  const aid = scenario.aid ?? 'ENTER';
  const key = AID_KEYS.get(aid);
  if (key === undefined) {
    throw new InputError('bad-aid', {
      en: `${aid} is not a key such as ENTER, CLEAR, PF3 or PA1.`,
      ja: `${aid} は ENTER、CLEAR、PF3、PA1 などのキー名ではありません。`,
    });
  }
  const { date, time } = eibClock(clock);
  frame.find('EIBDATE')?.set(date);
  frame.find('EIBTIME')?.set(time);
  frame.find('EIBTRNID')?.set('TEST');
  frame.find('EIBTRMID')?.set('T001');
  frame.find('EIBTASKN')?.set(1);
  frame.find('EIBAID')?.set(key);
  frame.find('EIBCALEN')?.set(scenario.parameters?.[layouts.commarea]?.length ?? 0);
}

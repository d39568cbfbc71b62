// Random statements, each with a record of its own that holds its operands and its results.
// It leaves out the forms in which GnuCOBOL departs from the standard, which docs/interpreter.md lists.
import type { Choices } from '../bench/index/random.ts';
import { editedPicture, numberFor, numericItem, text, textItem, type NumericItem } from './items.ts';

export class Case {
  readonly entries: string[] = [];
  statement = '';
  readonly name: string;
  readonly choices: Choices;

  constructor(name: string, choices: Choices) {
    this.name = name;
    this.choices = choices;
  }

  declare(clauses: string): string {
    const name = `${this.name}-${this.entries.length + 1}`;
    this.entries.push(`05 ${name} ${clauses}.`);
    return name;
  }

  number(wanted?: Parameters<typeof numericItem>[1]): string {
    return this.declare(numericItem(this.choices, wanted).clauses);
  }

  /** An item or a literal. */
  operand({ divisor = false, most }: { divisor?: boolean; most?: number } = {}): string {
    let item: NumericItem;
    do item = numericItem(this.choices, { most });
    while (divisor && item.isZero);
    const literal = numberFor(this.choices, {
      whole: this.choices.between(1, 4),
      places: this.choices.between(0, 3),
      signed: true,
    });
    return this.choices.chance(0.25) && /[1-9]/.test(literal) ? literal : this.declare(item.clauses);
  }

  /** Two phrases that record which of them ran. */
  phrases(condition: string): string {
    const flag = this.declare('PIC X VALUE "-"');
    return `ON ${condition} MOVE "Y" TO ${flag} NOT ON ${condition} MOVE "N" TO ${flag}`;
  }

  maybe(probability: number, phrase: () => string): string {
    return this.choices.chance(probability) ? phrase() : '';
  }

  several(most: number, phrase: () => string): string {
    return Array.from({ length: this.choices.between(1, most) }, phrase).join(' ');
  }

  /** A literal or an item, of this length. */
  pattern(length: number): string {
    return this.choices.chance(0.7) ? text(this.choices, length) : this.declare(textItem(this.choices, length));
  }

  counter(least: number, most: number): string {
    return this.declare(
      `PIC 999 ${this.choices.pick(['DISPLAY', 'COMP', 'COMP-3'])} VALUE ${this.choices.between(least, most)}`,
    );
  }
}

function move(at: Case): string {
  const { choices } = at;
  const length = choices.between(1, 14);
  const anyText = (): string =>
    at.declare(textItem(choices, length).replace(' VALUE', choices.chance(0.3) ? ' JUSTIFIED VALUE' : ' VALUE'));
  const pairs: (() => [string, string])[] = [
    () => [at.operand(), at.number()],
    () => [at.number(), at.number()],
    () => [at.number({ integer: true }), at.declare(textItem(choices))],
    () => [at.declare(textItem(choices, length, '0123456789')), at.number()],
    () => [at.pattern(choices.between(1, 14)), anyText()],
    () => [
      at.pattern(choices.between(1, 9)),
      at.declare(`PIC X${at.several(8, () => choices.pick([...'XXX9AB0/'])).replaceAll(' ', '')}`),
    ],
    () => [choices.pick(['SPACES', 'ZEROS', 'QUOTES', 'HIGH-VALUES', 'LOW-VALUES', 'ALL "AB"']), anyText()],
    () => {
      const start = choices.between(1, length);
      return [
        `${anyText()} (${at.counter(start, start)}:${at.maybe(0.7, () => String(choices.between(1, length - start + 1)))})`,
        anyText(),
      ];
    },
  ];
  return `MOVE ${choices.pick(pairs)().join(' TO ')}`;
}

function editing(at: Case): string {
  const picture = editedPicture(at.choices);
  const edited = at.declare(picture);
  return `MOVE ${at.operand({ most: at.choices.pick([3, 6, 12]) })} TO ${edited}${at.maybe(picture.includes('DB') ? 0 : 0.3, () => ` MOVE ${edited} TO ${at.number()}`)}`;
}

function expression(at: Case, depth: number): string {
  if (depth === 0) return at.operand({ most: 18 });
  const operator = at.choices.pick(['+', '-', '*', '/']);
  const right =
    operator === '/' ? at.operand({ divisor: true, most: 18 }) : expression(at, at.choices.between(0, depth - 1));
  return `(${expression(at, depth - 1)} ${operator} ${right})`;
}

function arithmetic(at: Case): string {
  const { choices } = at;
  const rounded = (): string => at.maybe(0.4, () => ' ROUNDED');
  const receivers = (): string => at.several(2, () => at.number() + rounded());
  const results = (): string =>
    at.several(2, () => (choices.chance(0.15) ? at.declare(editedPicture(choices)) : at.number()) + rounded());
  const operands = (): string => at.several(3, () => at.operand());
  const forms: (() => string)[] = [
    () => `ADD ${operands()} TO ${receivers()}`,
    () => `ADD ${at.operand()} ${operands()} GIVING ${results()}`,
    () => `SUBTRACT ${operands()} FROM ${receivers()}`,
    () => `SUBTRACT ${operands()} FROM ${at.operand()} GIVING ${results()}`,
    () => `MULTIPLY ${at.operand()} BY ${receivers()}`,
    () => `MULTIPLY ${at.operand()} BY ${at.operand()} GIVING ${results()}`,
    () => `DIVIDE ${at.operand({ divisor: true })} INTO ${receivers()}`,
    () => `DIVIDE ${at.operand()} BY ${at.operand({ divisor: true })} GIVING ${results()}`,
    () =>
      `DIVIDE ${at.operand()} BY ${at.operand({ divisor: true })} GIVING ${at.number()}${rounded()} REMAINDER ${at.number()}`,
    () => `COMPUTE ${results()} = ${expression(at, 1)}`,
    () => `COMPUTE ${results()} = ${expression(at, choices.between(2, 3))}`,
    () =>
      `COMPUTE ${results()} = ${at.declare(`PIC S9(3)V99 VALUE ${numberFor(choices, { whole: 3, places: 2, signed: true })}`)} ** ${choices.between(1, 4)}`,
  ];
  const statement = choices.pick(forms)();
  return `${statement} ${at.maybe(statement.includes('REMAINDER') ? 0 : 0.5, () => at.phrases('SIZE ERROR'))}`;
}

function comparison(at: Case): string {
  const { choices } = at;
  const operator = (): string => choices.pick(['=', '<', '>', '<=', '>=', 'NOT =', 'NOT <']);
  const short = (): string => at.declare(textItem(choices, choices.between(1, 3), 'AB 1'));
  const simple: (() => string)[] = [
    () => `${at.number()} ${operator()} ${at.operand()}`,
    () => `${at.number({ most: 1 })} ${operator()} ${at.number({ most: 2 })}`,
    () => `${expression(at, 1)} ${operator()} ${at.number()}`,
    () => `${short()} ${operator()} ${choices.chance(0.5) ? short() : text(choices, choices.between(1, 3), 'AB 1')}`,
    () => `${short()} ${operator()} ${choices.pick(['SPACES', 'ZEROS', 'HIGH-VALUES', 'LOW-VALUES', 'ALL "AB"'])}`,
    () =>
      `${at.declare(`PIC 99 VALUE ${choices.between(9, 12)}`)} ${operator()} ${at.declare(textItem(choices, choices.between(1, 3), '01 '))}`,
    () => `${short()} IS ${choices.pick(['NUMERIC', 'ALPHABETIC', 'ALPHABETIC-UPPER', 'NOT ALPHABETIC-LOWER'])}`,
    () => `${at.number()} IS ${choices.pick(['POSITIVE', 'NEGATIVE', 'ZERO', 'NOT ZERO'])}`,
  ];
  const first = `${at.maybe(0.2, () => 'NOT ')}(${choices.pick(simple)()})`;
  // cobc cannot parse some conditions that go on after a sign test.
  const condition =
    first +
    at.maybe(
      / (IS|NOT) (POS|NEG|ZERO)/.test(first) ? 0 : 0.3,
      () => ` ${choices.pick(['AND', 'OR'])} (${choices.pick(simple)()})`,
    );
  return `IF ${condition} MOVE "Y" TO ${at.declare('PIC X VALUE "N"')}`;
}

function inspect(at: Case): string {
  const { choices } = at;
  const subject = at.declare(textItem(choices, choices.between(3, 20)));
  const bounds = (): string =>
    at.maybe(0.4, () => ` ${choices.pick(['BEFORE', 'AFTER'])} INITIAL ${at.pattern(choices.between(1, 2))}`);
  const tally = (): string =>
    `${at.counter(0, 9)} FOR ${choices.chance(0.2) ? 'CHARACTERS' : `${choices.pick(['ALL', 'LEADING'])} ${at.pattern(choices.between(1, 2))}`}${bounds()}`;
  const replace = (): string => {
    const length = choices.between(1, 2);
    if (choices.chance(0.15)) return `CHARACTERS BY "*"${bounds()}`;
    return `${choices.pick(['ALL', 'LEADING', 'FIRST'])} ${at.pattern(length)} BY ${choices.chance(0.2) ? 'ZERO' : text(choices, length, 'xyz')}${bounds()}`;
  };
  const forms = [
    (): string => `TALLYING ${at.several(2, tally)}`,
    (): string => `REPLACING ${at.several(2, replace)}`,
    (): string => `TALLYING ${tally()} REPLACING ${replace()}`,
    (): string => `CONVERTING "${choices.pick(['AB,', ' 1A', 'B, '])}" TO ${text(choices, 3, 'xyAB')}${bounds()}`,
  ];
  return `INSPECT ${subject} ${choices.pick(forms)()}`;
}

function string(at: Case): string {
  const { choices } = at;
  const source = (): string =>
    `${at.pattern(choices.between(1, 8))} DELIMITED BY ${choices.pick([(): string => 'SIZE', (): string => 'SPACE', (): string => at.pattern(choices.between(1, 2))])()}`;
  const into = at.declare(textItem(choices, choices.between(1, 20), '.'));
  return `STRING ${at.several(4, source)} INTO ${into} ${at.maybe(0.6, () => `WITH POINTER ${at.counter(0, 12)}`)} ${at.phrases('OVERFLOW')}`;
}

function unstring(at: Case): string {
  const { choices } = at;
  const delimited = choices.chance(0.85);
  const delimiter = (): string => at.maybe(0.3, () => 'ALL ') + at.pattern(choices.between(1, 2));
  const receiver = (): string =>
    at.declare(
      textItem(choices, choices.between(1, 6), '.').replace(
        ' VALUE',
        choices.chance(0.2) ? ' JUSTIFIED VALUE' : ' VALUE',
      ),
    ) +
    at.maybe(delimited ? 0.3 : 0, () => ` DELIMITER IN ${at.declare(textItem(choices, 3, '.'))}`) +
    at.maybe(delimited ? 0.4 : 0, () => ` COUNT IN ${at.counter(0, 9)}`);
  return [
    `UNSTRING ${at.declare(textItem(choices, choices.between(1, 20)))}`,
    delimited ? `DELIMITED BY ${delimiter()}${at.maybe(0.4, () => ` OR ${delimiter()}`)}` : '',
    `INTO ${at.several(4, receiver)}`,
    at.maybe(0.5, () => `WITH POINTER ${at.counter(0, 8)}`),
    at.maybe(0.5, () => `TALLYING IN ${at.counter(0, 5)}`),
    at.phrases('OVERFLOW'),
  ].join(' ');
}

export const FAMILIES = { move, editing, arithmetic, comparison, inspect, string, unstring } as const;

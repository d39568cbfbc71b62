// A seeded source of random choices, so that the same seed gives the same suite.

export class Random {
  private state = 1;

  constructor(seed: number) {
    this.restart(seed);
  }

  restart(seed: number): void {
    this.state = (Math.imul(seed, 0x9e3779b1) ^ 0x5bd1e995) >>> 0 || 1;
  }

  /** A whole number from 0 up to but not including `bound`. */
  below(bound: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((Math.imul(this.state, 0x2545f491) >>> 0) / 2 ** 32) * bound);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(choices: readonly T[]): T | undefined {
    return choices[this.below(choices.length)];
  }

  /** Favours the end of the list. */
  pickLate<T>(choices: readonly T[]): T | undefined {
    return choices[choices.length - 1 - this.below(this.below(choices.length) + 1)];
  }

  /** At most `count` of the choices, in random order. */
  sample<T>(choices: readonly T[], count: number): T[] {
    const pool = [...choices];
    for (let index = 0; index < Math.min(count, pool.length); index++) {
      const other = index + this.below(pool.length - index);
      [pool[index], pool[other]] = [pool[other], pool[index]];
    }
    return pool.slice(0, count);
  }
}

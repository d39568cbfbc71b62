// Keeps the values that were used most recently, up to a total weight.

export class RecentValues<Value> {
  private readonly entries = new Map<string, Value>();
  private readonly capacity: number;
  private readonly weigh: (value: Value) => number;
  private weight = 0;

  constructor(capacity: number, weigh: (value: Value) => number) {
    this.capacity = capacity;
    this.weigh = weigh;
  }

  obtain(key: string, make: () => Value): Value {
    const known = this.entries.get(key);
    const value = known ?? make();
    if (known === undefined) this.weight += this.weigh(value);
    this.entries.delete(key);
    this.entries.set(key, value);
    if (this.weight <= this.capacity) return value;
    for (const [oldKey, old] of this.entries) {
      if (this.weight <= this.capacity || oldKey === key) break;
      this.entries.delete(oldKey);
      this.weight -= this.weigh(old);
    }
    return value;
  }
}

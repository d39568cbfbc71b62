// Results that are kept for as long as the object that they were worked out from.

type Entries = Map<object, unknown>;

/** While `briefly` runs, what each memo has been given. */
let passing: Map<object, Entries> | undefined;

/**
 * Runs work whose objects are all dropped when it ends, and keeps none of its results. The engine's quick collections
 * treat the values of a WeakMap as alive, so one entry that points into a compilation would have all of it copied
 * twice, and then wait for a full collection.
 */
export function briefly<Result>(work: () => Result): Result {
  const outer = passing;
  passing = new Map();
  try {
    return work();
  } finally {
    passing = outer;
  }
}

/** A WeakMap, except under `briefly`. */
export class Memo<Key extends object, Value> {
  private readonly lasting = new WeakMap<Key, Value>();

  get(key: Key): Value | undefined {
    return (passing?.get(this)?.get(key) as Value | undefined) ?? this.lasting.get(key);
  }

  set(key: Key, value: Value): void {
    if (!passing) this.lasting.set(key, value);
    else if (!passing.get(this)?.set(key, value)) passing.set(this, new Map([[key, value]]));
  }
}

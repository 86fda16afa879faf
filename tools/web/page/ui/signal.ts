// Values that tell when they change. The parts of the page know these, and seldom each other.

export class Signal<Value> {
  #value: Value;
  #watchers: (() => void)[] = [];

  constructor(value: Value) {
    this.#value = value;
  }

  get value() {
    return this.#value;
  }

  set value(value: Value) {
    if (Object.is(value, this.#value)) return;
    this.#value = value;
    for (const watcher of this.#watchers) watcher();
  }

  watch(watcher: () => void) {
    this.#watchers.push(watcher);
  }
}

/** Does something now, and again whenever one of the signals changes. */
export function whenever(signals: Pick<Signal<unknown>, "watch">[], action: () => void) {
  for (const signal of signals) signal.watch(action);
  action();
}

/** Wraps a slow job so that calls which come while it runs make it run only once more. */
export function coalesced(job: () => Promise<void>): () => void {
  let [isRunning, isWanted] = [false, false];
  const run = () => {
    isWanted = isRunning;
    if (isRunning) return;
    isRunning = true;
    void job().finally(() => {
      isRunning = false;
      if (isWanted) run();
    });
  };
  return run;
}

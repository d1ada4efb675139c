/** Called after each update. */
export type Subscriber = () => void;

/** Holds plain data, replaced as a whole by pure updates. */
export class Store<Data> {
  private current: Data;
  private readonly listeners = new Set<() => void>();
  private notifying = false;

  constructor(initial: Data) {
    this.current = initial;
  }

  get state(): Data {
    return this.current;
  }

  /** Returns a function that stops it. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  until(condition: (state: Data) => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!condition(this.current)) return;
        this.listeners.delete(check);
        resolve();
      };
      this.listeners.add(check);
      check();
    });
  }

  /** Listeners may update in turn; all of them have seen the last state when this returns. */
  update(change: (state: Data) => Data): void {
    let seen = this.current;
    this.current = change(seen);
    if (this.notifying) return;
    this.notifying = true;
    try {
      while (seen !== this.current) {
        seen = this.current;
        for (const listener of this.listeners) listener();
      }
    } finally {
      this.notifying = false;
    }
  }

  set(fields: Partial<Data>): void {
    const changes = Object.entries(fields).some(
      ([key, value]) => this.current[key as keyof Data] !== value,
    );
    if (changes) this.update((state) => ({ ...state, ...fields }));
  }
}

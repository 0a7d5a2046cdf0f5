const KEEP_MS = 10 * 60_000;

/** Caches values for ten minutes. Failures are not cached. */
export class TtlCache<Value> {
  readonly #kept = new Map<string, { value: Value; until: number }>();

  async get(key: string, find: () => Promise<Value>): Promise<Value> {
    for (const [old, { until }] of this.#kept) if (until < Date.now()) this.#kept.delete(old);
    const kept = this.#kept.get(key);
    if (kept) return kept.value;
    const value = await find();
    this.#kept.set(key, { value, until: Date.now() + KEEP_MS });
    return value;
  }
}

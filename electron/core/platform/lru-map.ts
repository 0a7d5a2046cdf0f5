/** A map with a limit on its total weight. The least recently used entries are removed first. */
export class LruMap<Value> {
  readonly #entries = new Map<string, { value: Value; weight: number }>();
  readonly #maxWeight: number;
  #weight = 0;

  constructor(maxWeight: number) {
    this.#maxWeight = maxWeight;
  }

  add(id: string, value: Value, weight = 1): string {
    if (this.get(id) !== undefined) return id;
    this.#entries.set(id, { value, weight });
    this.#weight += weight;
    for (const [oldId, old] of this.#entries) {
      if (this.#weight <= this.#maxWeight) break;
      this.#entries.delete(oldId);
      this.#weight -= old.weight;
    }
    return id;
  }

  get(id: string): Value | undefined {
    const entry = this.#entries.get(id);
    if (entry && this.#entries.delete(id)) this.#entries.set(id, entry);
    return entry?.value;
  }
}

import type { Services } from '../../../platform/services.ts';

const MAX_REMEMBERED = 10_000;

/** What the window may name by an id, so that it never chooses a URL or a path itself. */
export class Offers<Value> {
  readonly #all = new WeakMap<Services, Map<string, Value>>();

  add(services: Services, id: string, value: Value): string {
    const offers = this.#all.get(services) ?? new Map<string, Value>();
    this.#all.set(services, offers);
    offers.delete(id);
    offers.set(id, value);
    const [oldest = id] = offers.keys();
    if (offers.size > MAX_REMEMBERED) offers.delete(oldest);
    return id;
  }

  get(services: Services, id: string): Value | undefined {
    return this.#all.get(services)?.get(id);
  }
}

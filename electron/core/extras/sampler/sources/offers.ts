import { Config } from '../../../platform/config/config.ts';
import type { Uses } from '../../../platform/services.ts';

const MAX_REMEMBERED = 10_000;

/** What the window may name by an id, so that it never chooses a URL or a path itself. */
export class Offers<Value> {
  readonly #all = new WeakMap<Config, Map<string, Value>>();

  add(services: Uses<'config'>, id: string, value: Value): string {
    const offers = this.#all.get(services.config) ?? new Map<string, Value>();
    this.#all.set(services.config, offers);
    offers.delete(id);
    offers.set(id, value);
    const [oldest = id] = offers.keys();
    if (offers.size > MAX_REMEMBERED) offers.delete(oldest);
    return id;
  }

  get(services: Uses<'config'>, id: string): Value | undefined {
    return this.#all.get(services.config)?.get(id);
  }
}

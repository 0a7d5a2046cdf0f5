import { sha256 } from '../../platform/text/digest.ts';

export const digestOf = (content: string | Uint8Array): string => sha256(content, 32);

/**
 * What the window has been told that it may load. It asks by id, so it can never make the core fetch
 * an address of its own choosing. The offers that were unused for longest make room.
 */
export class Offers<Value> {
  readonly #offers = new Map<string, { value: Value; weight: number }>();
  readonly #mostWeight: number;
  #weight = 0;

  constructor(mostWeight: number) {
    this.#mostWeight = mostWeight;
  }

  add(id: string, value: Value, weight = 1): string {
    if (this.get(id) !== undefined) return id;
    this.#offers.set(id, { value, weight });
    this.#weight += weight;
    for (const [oldId, old] of this.#offers) {
      if (this.#weight <= this.#mostWeight) break;
      this.#offers.delete(oldId);
      this.#weight -= old.weight;
    }
    return id;
  }

  get(id: string): Value | undefined {
    const offer = this.#offers.get(id);
    if (offer && this.#offers.delete(id)) this.#offers.set(id, offer);
    return offer?.value;
  }
}

export const isWebAddress = (url: string | null | undefined): url is `${string}://${string}` =>
  /^https?:\/\/\S/i.test(url ?? '');

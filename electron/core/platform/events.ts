import type { AppEvent, EventName, Events } from '#shared/contract/index.ts';

type ChangeEvent = { [Name in EventName]: Events[Name] extends null ? Name : never }[EventName];

const CHANGE_INTERVAL_MS = 50;

export class EventBus {
  readonly #listeners = new Set<(event: AppEvent) => void>();
  readonly #announced = new Set<ChangeEvent>();

  readonly subscribe = (listener: (event: AppEvent) => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  emit<Name extends EventName>(name: Name, payload: Events[Name]): void {
    for (const listener of this.#listeners) listener({ name, payload } as AppEvent);
  }

  /** Says that something needs loading again. A burst of changes becomes one event. */
  changed(...names: ChangeEvent[]): void {
    for (const name of names.filter((each) => !this.#announced.has(each))) {
      this.#announced.add(name);
      setTimeout(() => {
        this.#announced.delete(name);
        this.emit(name, null);
      }, CHANGE_INTERVAL_MS).unref();
    }
  }
}

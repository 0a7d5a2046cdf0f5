import { unwrap, type Result } from '../errors.ts';
import type { ChannelName, Endpoint, EventName, Events, InputOf, OutputOf } from './index.ts';

export interface Client {
  /** Rejects with an `AppError`. */
  call: <Name extends ChannelName>(channel: Name, input: InputOf<Name>) => Promise<OutputOf<Name>>;
  on: <Name extends EventName>(name: Name, listener: (payload: Events[Name]) => void) => () => void;
}

/** Puts the contract's types on an endpoint. */
export function createClient(endpoint: Endpoint): Client {
  return {
    async call<Name extends ChannelName>(channel: Name, input: InputOf<Name>) {
      return unwrap((await endpoint.dispatch(channel, input)) as Result<OutputOf<Name>>);
    },
    on<Name extends EventName>(name: Name, listener: (payload: Events[Name]) => void) {
      return endpoint.subscribe((event) => {
        if (event.name === name) listener(event.payload as Events[Name]);
      });
    },
  };
}

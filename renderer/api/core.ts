import { createClient } from '#shared/contract/client.ts';
import type { DesktopBridge } from '#shared/contract/index.ts';
import { openWebEndpoint } from './web-endpoint.ts';

/** Undefined in a browser. */
export const bridge = (window as { podferry?: DesktopBridge }).podferry;

export const core = createClient(bridge ?? openWebEndpoint());

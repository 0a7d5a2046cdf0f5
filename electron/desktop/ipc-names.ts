/** All that passes between the preload and the main process. */
export const IPC = {
  call: 'podferry:call',
  event: 'podferry:event',
  /** The interface has started, and hears commands from now on. */
  ready: 'podferry:ready',
} as const;

import { library } from './001-library.ts';
import { deviceRules } from './002-device-rules.ts';

/** In order. A released migration is never edited; add the next one. */
export const MIGRATIONS: readonly string[] = [library, deviceRules];

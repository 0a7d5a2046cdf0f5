import { library } from './001-library.ts';

/** In order. A released migration is never edited; add the next one. */
export const MIGRATIONS: readonly string[] = [library];

import { z } from 'zod';

const URL_SCHEMA = z.url();

/** For code that the window runs too, where an older Chromium lacks `URL.canParse`. */
export const isUrl = (text: string): boolean => URL_SCHEMA.safeParse(text).success;

import { statSync } from 'node:fs';
import { z } from 'zod';

/** Other apps' fields come and go with their versions, so one that is missing or odd is unknown. */
export const text = z.string().trim().min(1).nullable().catch(null);
export const amount = z.number().positive().nullable().catch(null);
export const count = z.int().min(0).nullable().catch(null);
export const flag = z.union([z.boolean(), z.number()]).transform(Boolean).catch(false);

export function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

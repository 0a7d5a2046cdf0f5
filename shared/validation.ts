import type { z } from 'zod';
import { withFullStop } from './format.ts';

const MAX_ISSUES = 3;

/** One line that names each wrong field. */
export function describeIssues(error: z.ZodError): string {
  return error.issues
    .slice(0, MAX_ISSUES)
    .map(({ path, message }) => {
      const problem = message
        .replace(/^Invalid input: /, '')
        .replace(/received undefined$/, 'but it is missing');
      return withFullStop(path.length > 0 ? `${path.join('.')}: ${problem}` : problem);
    })
    .join(' ');
}

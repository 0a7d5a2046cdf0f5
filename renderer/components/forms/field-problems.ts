import type { z } from 'zod';
import { withFullStop } from '#shared/format.ts';

export function describeIssue(issue: z.core.$ZodIssue): string {
  if (issue.code === 'invalid_type')
    return issue.expected === 'int' ? 'Must be a whole number.' : 'Must be a number.';
  if (issue.code === 'too_small')
    return `Must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}.`;
  if (issue.code === 'too_big')
    return `Must be at most ${issue.maximum}${issue.origin === 'string' ? ' characters' : ''}.`;
  return withFullStop(issue.message.charAt(0).toUpperCase() + issue.message.slice(1));
}

/** The first validation message for each field. */
export function fieldProblems<Values>(
  schema: z.ZodType,
  values: Values,
): Partial<Record<keyof Values, string>> {
  const issues = schema.safeParse(values).error?.issues ?? [];
  const problems = issues.toReversed().map((issue) => [issue.path[0], describeIssue(issue)]);
  return Object.fromEntries(problems) as Partial<Record<keyof Values, string>>;
}

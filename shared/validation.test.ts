import { expect, test } from 'vitest';
import { z } from 'zod';
import { describeIssues } from './validation.ts';

test('each problem ends in one full stop, whether or not its message has one', () => {
  const schema = z.object({ a: z.string('Give a name.'), b: z.string('must be text') });
  expect(describeIssues(schema.safeParse({}).error)).toBe('a: Give a name. b: must be text.');
});

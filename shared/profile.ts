import { z } from 'zod';
import { AppError, messageOf } from './errors.ts';
import { parseTemplate } from './naming/template.ts';
import { describeIssues } from './validation.ts';

/** One character and `.mp3`. */
const SHORTEST_NAME = 5;

/** Podcast TUI's format. Fields that it may add later are carried along untouched. */
export const profileSchema = z.looseObject({
  name: z.string().regex(/\S/, 'must not be empty').max(100),
  match_path_contains: z.string().nullable().default(null),
  filename_template: z.string(),
  max_filename_length: z.int().min(SHORTEST_NAME).default(128),
  ascii_only: z.boolean().default(false),
  preserve_structure: z.boolean().default(true),
});

export type DeviceProfile = z.infer<typeof profileSchema>;

/** Checks the fields and the template. */
export function parseProfile(value: unknown): DeviceProfile {
  const name = z.object({ name: z.string().min(1) }).safeParse(value).data?.name;
  const subject = name === undefined ? 'A profile' : `The profile "${name}"`;
  const parsed = profileSchema.safeParse(value);
  if (!parsed.success) {
    throw new AppError(
      'invalid-profile',
      `${subject} is not valid. ${describeIssues(parsed.error)}`,
    );
  }
  try {
    parseTemplate(parsed.data.filename_template);
  } catch (error) {
    throw new AppError('invalid-profile', `${subject} is not valid. ${messageOf(error)}`);
  }
  return parsed.data;
}

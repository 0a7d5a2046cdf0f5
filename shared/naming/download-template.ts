import { messageOf } from '../errors.ts';
import { parseTemplate } from './template.ts';

/** Why a template cannot name downloads, or null. */
export function downloadTemplateProblem(source: string): string | null {
  try {
    return parseTemplate(source).length > 1
      ? 'The template names a file, so it cannot contain "/".'
      : null;
  } catch (error) {
    return messageOf(error);
  }
}

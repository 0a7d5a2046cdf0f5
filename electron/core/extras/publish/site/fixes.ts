import type { Diagnostic, DiagnosticCode } from '#shared/feed/diagnostics.ts';

const HIDE_ONE = 'Hide or delete one of the two episodes.';

/** The checker's own fixes are for people who write XML. These are for people who fill in the form. */
const FIXES: Partial<Record<DiagnosticCode, string>> = {
  'missing-description': 'Fill in Description under Details.',
  'missing-art': 'Choose cover art under Details.',
  'missing-author': 'Fill in Author under Details.',
  'missing-language': 'Fill in Language under Details, with a code such as en or pt-BR.',
  'invalid-language': 'Change Language under Details to a code such as en or pt-BR.',
  'no-episodes': 'Add a recording under Episodes. Hidden and scheduled ones do not count.',
  'missing-date': 'Edit the episode, and fill in Date.',
  'script-in-notes': "Take it out of the episode's Notes, or of Description under Details.",
  'insecure-address': 'Use https where the server has it. Your own Public URL is under Hosting.',
  'repeated-guid': HIDE_ONE,
  'repeated-enclosure': HIDE_ONE,
  'invalid-enclosure': 'Hide or delete the episode, and add its recording again.',
  'incomplete-enclosure': 'The old feed did not give it. Most apps manage without.',
  'invalid-podcast-guid': 'It came with the old feed, and is kept so that apps know the show.',
};

export function withPublishingFix(finding: Diagnostic): Diagnostic {
  return { ...finding, fix: FIXES[finding.code] ?? finding.fix };
}

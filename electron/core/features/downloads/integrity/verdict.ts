import type { IntegrityCheck } from '#shared/contract/downloads.ts';

export type Verdict = IntegrityCheck | { status: 'failed'; reason: string };

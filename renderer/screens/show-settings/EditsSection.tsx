import { useState, type ReactNode } from 'react';
import { EDIT_LIMITS, showEditsSchema, type ShowEdits } from '#shared/show-edits.ts';
import { core } from '../../api/core.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import {
  AMOUNT,
  AmountField,
  ParsedField,
  WORDS,
  type Notation,
} from '../../components/forms/ParsedField.tsx';
import type { Controlled } from '../../components/forms/fields.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { toast } from '../../state/toasts.ts';
import type { ShowSectionProps } from './sections.tsx';

const { minSpeed, maxSpeed, skipSeconds, titles, titleLength } = EDIT_LIMITS;
const SECONDS = `Give a number of seconds from 0 to ${skipSeconds}.`;
const PROBLEMS: Record<keyof ShowEdits, string> = {
  deviceSpeed: `Give a number from ${minSpeed} to ${maxSpeed}, or nothing.`,
  skipStartSeconds: SECONDS,
  skipEndSeconds: SECONDS,
  skipChapters: `Give at most ${titles} titles, of up to ${titleLength} characters each.`,
};

const EMPTY_IS_ZERO: Notation<number> = {
  parse: (text) => AMOUNT.parse(text) ?? 0,
  format: (seconds) => AMOUNT.format(seconds || null),
};

/** Saves only on request, since each change has the show's episodes prepared again. */
export function EditsSection({ show: { id: showId } }: ShowSectionProps): ReactNode {
  const saved = useQuery('processing.showEdits', { showId }).data;
  const [draft, setDraft] = useState<Partial<ShowEdits> | null>(null);
  const { submit, isBusy, error } = useSubmit(async () => {
    await core.call('processing.setShowEdits', { showId, ...draft });
    setDraft(null);
    toast('Saved. Devices are updated at their next sync.');
  });
  if (!saved) return null;
  const edits = { ...saved, ...draft };
  function field<Name extends keyof ShowEdits>(
    name: Name,
  ): Controlled<ShowEdits[Name]> & { error?: string } {
    const isValid = showEditsSchema.shape[name].safeParse(edits[name]).success;
    return {
      value: edits[name],
      onChange: (value) => setDraft({ ...draft, [name]: value }),
      error: isValid ? undefined : PROBLEMS[name],
    };
  }
  const secondsField = (name: 'skipStartSeconds' | 'skipEndSeconds', label: string): ReactNode => (
    <ParsedField notation={EMPTY_IS_ZERO} {...field(name)} label={label} placeholder="0" />
  );
  return (
    <form className="stack" aria-label="Skipping and speed" onSubmit={submit}>
      <p className="muted">
        Skips hold on every device and when you listen here. The downloads stay whole.
      </p>
      <div className="field-grid">
        {secondsField('skipStartSeconds', 'Seconds to skip at the start')}
        {secondsField('skipEndSeconds', 'Seconds to skip at the end')}
      </div>
      <ParsedField
        notation={WORDS}
        label="Chapters to skip"
        placeholder="None"
        hint="Whole words of their titles, separated by commas, such as Sponsor, Werbung."
        {...field('skipChapters')}
      />
      <div className="field-grid">
        <AmountField
          label="Speed on devices"
          placeholder="As in the profile"
          hint={`From ${minSpeed} to ${maxSpeed}. The pitch is kept.`}
          {...field('deviceSpeed')}
        />
      </div>
      {error && <Notice tone="error">{error}</Notice>}
      {draft && (
        <div className="row wrap">
          <Button
            type="submit"
            variant="primary"
            isPending={isBusy}
            isDisabled={!showEditsSchema.safeParse(edits).success}
          >
            Save changes
          </Button>
          <Button onPress={() => setDraft(null)}>Discard changes</Button>
        </div>
      )}
    </form>
  );
}

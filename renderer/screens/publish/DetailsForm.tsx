import { useEffect, useRef, useState, type ReactNode } from 'react';
import { messageOf } from '#shared/errors.ts';
import { showDetailsSchema, type Publication, type ShowDetails } from '#shared/publication.ts';
import { core } from '../../api/core.ts';
import { Notice } from '../../components/Notice.tsx';
import { AMOUNT, ParsedField, WORDS, type Notation } from '../../components/forms/ParsedField.tsx';
import { TextField, Toggle } from '../../components/forms/fields.tsx';
import { useForm, type Form } from '../../components/forms/use-form.ts';
import { Attachments } from './Attachments.tsx';
import { People, Rows } from './Rows.tsx';

const SAVE_AFTER_MS = 300;
const SHARE: Notation<number> = {
  parse: (text) => AMOUNT.parse(text) ?? NaN,
  format: AMOUNT.format,
};
const NO_LINK = { value: '', url: '' };
const NO_RECIPIENT = {
  name: '',
  address: '',
  split: 100,
  fee: false,
  customKey: '',
  customValue: '',
};

export const OWN_XML_HINT =
  'Each element must declare its namespace, as in <my:mood xmlns:my="https://example.org/ns">calm</my:mood>.';

/** Saves each valid field as it is typed, so that one invalid field does not block the others. */
function useSaving(
  show: Publication,
  { values, problemAt }: Form<ShowDetails>,
): string | undefined {
  const [error, setError] = useState<string>();
  const valid = Object.fromEntries(
    Object.entries(values).filter(([key]) => problemAt(key) === undefined),
  );
  const wanted = JSON.stringify(valid);
  const state = useRef({ saved: show.details, wanted, pending: null as (() => void) | null });
  useEffect(() => {
    const { current } = state;
    if (current.wanted === wanted) return;
    current.wanted = wanted;
    const update = async (details: ShowDetails): Promise<void> => {
      await core.call('publish.update', { show: show.id, details });
      current.saved = details;
    };
    current.pending = () => {
      current.pending = null;
      const details = { ...current.saved, ...(JSON.parse(wanted) as Partial<ShowDetails>) };
      update(details).then(
        () => setError(undefined),
        (failure: unknown) => {
          setError(messageOf(failure));
          // Only the core can validate the XML, so try again without the XML change.
          return update({ ...details, ownXml: current.saved.ownXml }).catch(() => undefined);
        },
      );
    };
    const timer = setTimeout(current.pending, SAVE_AFTER_MS);
    return () => clearTimeout(timer);
  }, [show.id, wanted]);
  useEffect(() => {
    const { current } = state;
    return () => current.pending?.();
  }, []);
  return error;
}

export function DetailsForm({ show }: { show: Publication }): ReactNode {
  const form = useForm(showDetailsSchema, show.details);
  const { field } = form;
  const error = useSaving(show, form);
  return (
    <>
      <div className="screen-body stack publication-body">
        <TextField label="Title" {...field('title')} />
        <TextField label="Description" rows={4} {...field('description')} />
        <Attachments
          owner={{ show: show.id }}
          kind="art"
          label="Choose cover art…"
          files={[show.art]}
        />
        <div className="field-grid">
          <TextField label="Author" {...field('author')} />
          <TextField label="Language" placeholder="en" {...field('language')} />
          <TextField label="Web page" {...field('link')} />
          <TextField label="Copyright" {...field('copyright')} />
        </div>
        <ParsedField
          label="Categories"
          hint="Apple's, such as: Technology, Arts > Books"
          notation={WORDS}
          {...field('categories')}
        />
        <Toggle label="Explicit" {...field('explicit')} />
        <Toggle label="Serial: heard from the first episode on" {...field('serial')} />
        <h2>People</h2>
        <People list={form.list('people')} />
        <h2>Support</h2>
        <Rows list={form.list('funding')} noun="funding link" blank={NO_LINK}>
          {(cell) => (
            <>
              <TextField label="URL" {...cell('url')} />
              <TextField label="Text" {...cell('value')} />
            </>
          )}
        </Rows>
        <Rows list={form.list('recipients')} noun="Lightning recipient" blank={NO_RECIPIENT}>
          {(cell) => (
            <>
              <TextField label="Name" {...cell('name')} />
              <TextField label="Lightning address or node" {...cell('address')} />
              <ParsedField label="Shares" notation={SHARE} {...cell('split')} />
              <TextField label="Custom key" {...cell('customKey')} />
              <TextField label="Custom value" {...cell('customValue')} />
              <Toggle label="A fee, in per cent" {...cell('fee')} />
            </>
          )}
        </Rows>
        <h2>Ownership</h2>
        <div className="field-grid">
          <TextField label="Owner" {...field('ownerName')} />
          <TextField label="Owner's email" {...field('ownerEmail')} />
          <TextField label="Editor's email" {...field('editor')} />
          <TextField label="Webmaster's email" {...field('webmaster')} />
        </div>
        <ParsedField
          label="Verification codes"
          hint="Codes from directories, which prove that the show is yours. Separate them with commas."
          notation={WORDS}
          {...field('verifyCodes')}
        />
        <Toggle label="Locked: other hosts may not import the show" {...field('locked')} />
        <h2>Advanced</h2>
        <div className="field-grid">
          <TextField label="WebSub hub" hint="Notified after each upload." {...field('hub')} />
          <TextField label="URL of the format's docs" {...field('docs')} />
        </div>
        <TextField
          label="Elements of your own"
          hint={OWN_XML_HINT}
          code
          rows={3}
          {...field('ownXml')}
        />
        <p className="muted small">podcast:guid {show.guid}</p>
      </div>
      <div className="screen-notices">{error && <Notice tone="error">{error}</Notice>}</div>
    </>
  );
}

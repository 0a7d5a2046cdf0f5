import { Save, X } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import {
  convertOptions,
  WRITTEN_FORMATS,
  type Conversion,
  type WriteOptions,
} from '#shared/contract/feeds.ts';
import { formatName } from '#shared/feed/format-name.ts';
import { plural } from '#shared/format.ts';
import { reportError } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { saveFile } from '../../api/files.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { JobBar } from '../../components/JobBar.tsx';
import { Notice } from '../../components/Notice.tsx';
import { AmountField } from '../../components/forms/ParsedField.tsx';
import { SelectField, TextField } from '../../components/forms/fields.tsx';
import { useForm } from '../../components/forms/use-form.ts';
import { useTask } from '../../components/forms/use-task.ts';
import { useJob } from '../../state/progress.ts';
import { FeedPicker } from './FeedPicker.tsx';
import { withSources, type ChosenFeed } from './sources.ts';

const FORMATS = WRITTEN_FORMATS.map((value) => ({ value, label: formatName(value) }));
const SCHEMA = convertOptions.extend({ limit: convertOptions.shape.limit.nullable() });
const START = {
  format: 'rss2.0' as WriteOptions['format'],
  encoding: 'UTF-8',
  timeZone: 'UTC',
  include: '',
  exclude: '',
  limit: null as number | null,
};

function save({ base64 }: Conversion): Promise<void> {
  return saveFile(
    'feed.xml',
    Uint8Array.from(atob(base64 ?? ''), (byte) => byte.charCodeAt(0)),
  ).catch(reportError);
}

export function ConvertPage(): ReactNode {
  const [feeds, setFeeds] = useState<ChosenFeed[]>([]);
  const { values, field, isValid } = useForm(SCHEMA, START);
  const { result, error, isBusy, run } = useTask<Conversion & { of: unknown[] }>();
  const page = useRef<HTMLDivElement>(null);
  // In a small window the outcome lies below the edge.
  useEffect(() => {
    if (result ?? error) page.current?.lastElementChild?.scrollIntoView({ block: 'nearest' });
  }, [result, error]);
  const isCurrent = result?.of[0] === feeds && result.of[1] === values;
  const convert = async (): Promise<Conversion & { of: unknown[] }> => ({
    ...(await withSources(feeds, (sources) =>
      core.call('feeds.convert', {
        ...values,
        sources,
        include: values.include || undefined,
        exclude: values.exclude || undefined,
        limit: values.limit ?? undefined,
      }),
    )),
    of: [feeds, values],
  });
  return (
    <div ref={page} className="screen-body stack narrow">
      <p className="muted">
        Write a feed in another format. Several feeds are merged: duplicates are removed, the newest
        episode comes first, and details that the first feed lacks are taken from the later ones.
      </p>
      <FeedPicker action="Add" many onPick={(feed) => setFeeds((before) => [...before, feed])} />
      {feeds.length > 0 && (
        <ol className="bordered divided feed-list" aria-label="Feeds">
          {feeds.map((feed, at) => (
            <li key={at} className="row">
              <bdi className="truncate">{feed.label}</bdi>
              <span className="push" />
              <IconButton
                icon={X}
                label={`Leave out ${feed.label}`}
                onPress={() => setFeeds(feeds.filter((each) => each !== feed))}
              />
            </li>
          ))}
        </ol>
      )}
      <div className="field-grid">
        <SelectField label="Format" options={FORMATS} {...field('format')} />
        <TextField label="Encoding" {...field('encoding')} />
        <TextField label="Time zone" hint="Such as Europe/Paris." {...field('timeZone')} />
        <TextField
          label="Only titles that match"
          hint="A regular expression."
          code
          {...field('include')}
        />
        <TextField label="No titles that match" code {...field('exclude')} />
        <AmountField label="Only the newest" placeholder="All" {...field('limit')} />
      </div>
      <div className="row">
        <Button
          variant="primary"
          isDisabled={feeds.length === 0 || !isValid}
          isPending={isBusy}
          onPress={() => run(convert)}
        >
          {feeds.length > 1 ? 'Merge' : 'Convert'}
        </Button>
        <JobBar job={useJob('feed')} />
      </div>
      {error && <Notice tone="error">{error}</Notice>}
      {isCurrent && (
        <Notice
          tone={result.warnings.length > 0 ? 'warning' : 'success'}
          details={result.warnings}
          actions={
            <Button icon={Save} onPress={() => save(result)}>
              Save…
            </Button>
          }
        >
          The feed is ready, with {plural(result.episodeCount, 'episode')}.
        </Notice>
      )}
    </div>
  );
}

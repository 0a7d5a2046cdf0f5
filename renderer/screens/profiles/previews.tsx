import type { ReactNode } from 'react';
import { EXAMPLE_EPISODES } from '#shared/devices/example-episodes.ts';
import { inPlayOrder } from '#shared/devices/play-order.ts';
import { useQuery } from '../../api/use-query.ts';
import { folderOf, nameOf } from '../device/diff.ts';
import type { ProfileForm } from './form.ts';
import {
  audioSteps,
  sampleAnnouncement,
  sampleFiles,
  samplePlaylist,
  tagSteps,
  titleOfPart,
  trackOf,
  type SampleFile,
} from './samples.ts';

const MAX_SAMPLES = 5;

export function useSampleFiles({ usable }: ProfileForm): { files: SampleFile[]; subject: string } {
  const own = useQuery('profiles.samples', {}).data?.slice(0, MAX_SAMPLES);
  const isExample = own?.length === 0;
  return {
    files: sampleFiles(usable, isExample ? EXAMPLE_EPISODES : (own ?? [])),
    subject: isExample ? 'Example episodes' : 'Your episodes',
  };
}

interface PreviewProps {
  caption: string;
  lines: ReactNode[];
  code?: boolean;
  note?: string;
}

function Preview({ caption, lines, code, note }: PreviewProps): ReactNode {
  return (
    <div className="profile-preview" role="group" aria-label={caption} tabIndex={0}>
      <p className="muted small">{caption}</p>
      {lines.length > 0 && (
        <ul className={code ? 'code' : undefined} aria-label="Preview">
          {lines.map((line, at) => (
            <li key={at}>{line}</li>
          ))}
        </ul>
      )}
      {note && <p className="muted small">{note}</p>}
    </div>
  );
}

function pathLine({ path }: SampleFile): ReactNode {
  if (path === '') return 'No name fits the limits.';
  return (
    <>
      <span className="muted">{folderOf(path)}</span>
      {nameOf(path)}
    </>
  );
}

export function NamePreview(form: ProfileForm): ReactNode {
  const { files, subject } = useSampleFiles(form);
  if (form.problems.filename_template)
    return <Preview caption="Fix the template to see the names." lines={[]} />;
  return <Preview code caption={`${subject} would be named`} lines={files.map(pathLine)} />;
}

export function AudioPreview(form: ProfileForm): ReactNode {
  const steps = audioSteps(form.usable);
  return (
    <Preview
      caption="What is done to the audio"
      lines={steps.length > 0 ? steps : ['Nothing. It is copied as it is.']}
      note="Only the player's copy changes, never the library's file."
    />
  );
}

export function AnnouncementPreview(form: ProfileForm): ReactNode {
  const { files, subject } = useSampleFiles(form);
  if (form.problems.announce_template)
    return <Preview caption="Fix the template to see the announcements." lines={[]} />;
  return (
    <Preview
      caption={`${subject} would be announced as`}
      lines={files.map((file, at) => (
        <bdi key={at}>{sampleAnnouncement(form.usable, file)}</bdi>
      ))}
      note={form.usable.announce ? undefined : 'Announcements are off for this profile.'}
    />
  );
}

export function TagPreview(form: ProfileForm): ReactNode {
  const { files, subject } = useSampleFiles(form);
  const { usable, problems } = form;
  const template = usable.title_template ?? '{title}';
  const titles = useQuery('profiles.sampleTitles', { template }).data;
  if (problems.title_template)
    return <Preview caption="Fix the template to see the titles." lines={[]} />;
  const ordered = inPlayOrder(files, usable.play_order);
  const lines = ordered.map((file) => (
    <>
      {usable.number_tracks && (
        <span className="muted">Track {trackOf(usable, ordered, file)} · </span>
      )}
      <bdi>{titleOfPart(usable, titles?.[file.facts.id] ?? file.facts.title, file.part)}</bdi>
    </>
  ));
  return (
    <Preview
      caption={`${subject} would be titled`}
      lines={lines}
      note={tagSteps(usable).join(' ')}
    />
  );
}

export function OrderPreview(form: ProfileForm): ReactNode {
  const { files, subject } = useSampleFiles(form);
  const lines = inPlayOrder(files, form.usable.play_order).map((file, at) => (
    <>
      {at + 1}. {pathLine(file)}
    </>
  ));
  return (
    <Preview
      code
      caption={`${subject} in play order`}
      lines={lines}
      note="A player that goes folder by folder keeps this order within each folder."
    />
  );
}

export function PlaylistPreview(form: ProfileForm): ReactNode {
  const { path, text } = samplePlaylist(form.usable, useSampleFiles(form).files);
  if (form.usable.playlist_format === 'none')
    return <Preview caption="No playlist is written." lines={[]} />;
  return (
    <Preview code caption={`${path}, with made-up lengths`} lines={text.trimEnd().split(/\r?\n/)} />
  );
}

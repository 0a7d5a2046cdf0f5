import type { ReactNode } from 'react';
import { createNamer } from '#shared/naming/device-path.ts';
import type { EpisodeFacts } from '#shared/naming/facts.ts';
import type { DeviceProfile } from '#shared/profile.ts';
import { useQuery } from '../../api/use-query.ts';
import { folderOf, nameOf } from '../device/diff.ts';
import { templateProblem } from './TemplateField.tsx';

const EXAMPLE: EpisodeFacts = {
  id: 'example',
  podcast: 'My Tech Podcast',
  title: 'Episode about Rust',
  author: 'Example Media',
  number: 7,
  season: 1,
  index: 7,
  publishedAt: '2026-05-01T12:00:00Z',
  extension: 'mp3',
};
const MOST_SAMPLES = 5;

export function NamePreview({ profile }: { profile: DeviceProfile }): ReactNode {
  const samples = useQuery('profiles.samples', {}, ['library.changed']).data?.slice(
    0,
    MOST_SAMPLES,
  );
  const namer = templateProblem(profile.filename_template) ? null : createNamer(profile);
  const isExample = samples?.length === 0;
  return (
    <div className="name-preview">
      <p className="muted small">
        {isExample ? 'An example episode would be named' : 'Your episodes would be named'}
      </p>
      {namer ? (
        <ul className="code" aria-label="Preview">
          {(isExample ? [EXAMPLE] : (samples ?? [])).map((facts) => {
            const path = namer(facts)(0);
            return (
              <li key={facts.id} title={facts.title}>
                {path === null ? (
                  'No name fits the limit.'
                ) : (
                  <>
                    <span className="muted">{folderOf(path)}</span>
                    {nameOf(path)}
                  </>
                )}
              </li>
            );
          })}
        </ul>
      ) : (
        <p className="muted">Mend the template to see the names.</p>
      )}
    </div>
  );
}

import { useState, type ReactNode } from 'react';
import type { PublishPreview } from '#shared/contract/extras/publish.ts';
import { plural } from '#shared/format.ts';
import type { Publication } from '#shared/publication.ts';
import { useQuery, type Query } from '../../api/use-query.ts';
import { Cover } from '../../components/Cover.tsx';
import { Findings } from '../../components/Findings.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Loaded } from '../../components/Screen.tsx';
import { Segments } from '../../components/forms/fields.tsx';
import { ArtSize } from './ArtSize.tsx';

const VIEWS = ['Findings', 'feed.xml'].map((value) => ({ value, label: value }));
const MAX_SHOWN = 200_000;

export function Preview({
  show,
  query,
}: {
  show: Publication;
  query: Query<PublishPreview>;
}): ReactNode {
  const [view, setView] = useState('Findings');
  const art =
    useQuery('publish.art', show.art && { show: show.id, name: show.art.name }).data ?? null;
  const { title, author } = show.details;
  return (
    <section className="stack publication-preview" aria-label="Preview" tabIndex={0}>
      <Loaded query={query} what="the preview">
        {({ xml, diagnostics, episodeIds }) => (
          <>
            <div className="row">
              <Cover art={show.art && art} title={title} size={64} />
              <div className="pane">
                <h2 className="truncate" dir="auto">
                  {title}
                </h2>
                <bdi className="muted truncate">{author}</bdi>
                <span className="muted">{plural(episodeIds.length, 'episode')} in the feed</span>
              </div>
            </div>
            {diagnostics.some(({ severity }) => severity === 'error') && (
              <Notice tone="warning">Fix the errors before uploading.</Notice>
            )}
            {show.art && art && <ArtSize art={art} />}
            <div>
              <Segments label="View" value={view} onChange={setView} options={VIEWS} />
            </div>
            {view === 'Findings' ? (
              <Findings diagnostics={diagnostics} />
            ) : (
              <pre className="code">
                {xml.length > MAX_SHOWN ? `${xml.slice(0, MAX_SHOWN)}…` : xml}
              </pre>
            )}
          </>
        )}
      </Loaded>
    </section>
  );
}

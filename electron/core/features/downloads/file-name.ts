import { renderSegment } from '#shared/naming/render.ts';
import { replaceForbidden, trimEnds } from '#shared/naming/safe-name.ts';
import { parseTemplate } from '#shared/naming/template.ts';
import { factsOf } from '../../store/episode-facts.ts';
import type { Attempt } from './receive.ts';
import type { Served } from './served.ts';

/** The title stands in where the template or the server gives nothing. */
export function stemFor(
  { services, episode, show }: Attempt,
  extension: string,
  served: Served | null,
): string {
  const { file_names, file_name_template } = services.config.values;
  if (file_names === 'title') return episode.title;
  if (file_names === 'server')
    return trimEnds(replaceForbidden(served?.stem ?? '')) || episode.title;
  const row = {
    ...episode,
    show_title: show.title,
    show_album: show.album,
    show_author: show.author,
    path: null,
  };
  const [parts = []] = parseTemplate(file_name_template);
  return renderSegment(parts, { ...factsOf(row), extension }, false) || episode.title;
}

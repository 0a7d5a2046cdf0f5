import type { Handlers } from '#shared/contract/index.ts';
import type { Repeat, repeatChannels, RepeatReview } from '#shared/contract/repeats.ts';
import { plural } from '#shared/format.ts';
import { totalSeconds } from '#shared/time-map.ts';
import type { Database } from '../../platform/db/database.ts';
import { pick } from '../../platform/pick.ts';
import { unanalysedFiles } from '../../store/repeat-analysis.ts';
import * as repeatStore from '../../store/repeats.ts';
import { showRow } from '../../store/shows.ts';
import { allowRetry, analyseRepeats, analyseShow, type RepeatNeeds } from './analyse.ts';

const PLACE = ['episodeId', 'title', 'startSeconds', 'endSeconds'] as const;

function describeRepeat(rows: repeatStore.OccurrenceRow[]): Repeat {
  // In whole seconds, so that the example does not change with each new episode.
  const length = (row: repeatStore.OccurrenceRow): number => Math.round(totalSeconds([row]));
  const example = rows.reduce((best, row) =>
    (row.isDownloaded - best.isDownloaded || length(row) - length(best)) > 0 ? row : best,
  );
  return {
    id: example.repeatId,
    choice: example.choice,
    times: rows.length,
    episodeCount: new Set(rows.map(({ episodeId }) => episodeId)).size,
    example: {
      ...pick(example, [...PLACE, 'episodeSeconds']),
      isDownloaded: example.isDownloaded === 1,
    },
  };
}

function review(db: Database, showId: string): RepeatReview {
  const rows = repeatStore.occurrencesInShow(db, showId);
  const downloads = new Set(rows.filter((row) => row.isDownloaded).map((row) => row.episodeId));
  return {
    mode: repeatStore.repeatMode(db, showId),
    repeats: [...Map.groupBy(rows, ({ repeatId }) => repeatId).values()]
      .map(describeRepeat)
      .sort((a, b) => b.episodeCount - a.episodeCount),
    analysedEpisodes: repeatStore.analysedCount(db, showId),
    waitingEpisodes: unanalysedFiles(db, showId).length,
    skippedSeconds: totalSeconds(
      [...downloads].flatMap((id) => repeatStore.skippedRepeats(db, id)),
    ),
  };
}

export function repeatHandlers(services: RepeatNeeds): Handlers<typeof repeatChannels> {
  const { db, events } = services;
  return {
    'repeats.review': ({ showId }) => review(db, showRow(db, showId).id),
    'repeats.setMode'({ showId, mode }) {
      if (repeatStore.repeatMode(db, showId) === 'off') allowRetry(db, showId);
      repeatStore.setRepeatMode(db, showRow(db, showId).id, mode);
      events.changed('library.changed');
    },
    'repeats.choose'({ showId, repeatIds, choice }) {
      repeatStore.chooseRepeats(db, showRow(db, showId).id, repeatIds, choice);
      events.changed('library.changed');
    },
    'repeats.catchUp': ({ showId }) =>
      analyseRepeats(
        services,
        showId === undefined ? repeatStore.showsWithRepeatsOn(db) : [showId],
      ),
    async 'repeats.analyse'({ showId }) {
      allowRetry(db, showRow(db, showId).id);
      const warnings = await analyseShow(services, showId);
      const missed = unanalysedFiles(db, showId).length;
      if (missed > 0 && warnings.length === 0) {
        const folder = services.config.downloadFolder;
        warnings.push(`${plural(missed, 'download')} could not be read from ${folder}.`);
      }
      const rows = repeatStore.occurrencesInShow(db, showId).filter((row) => row.isDownloaded);
      return { occurrences: rows.map((row) => pick(row, [...PLACE])), warnings };
    },
  };
}

import { mergeStretches, totalSeconds } from '#shared/time-map.ts';
import type { Findings, Fingerprinted, ShowMemory } from '../../../store/repeat-analysis.ts';
import { bestCandidate } from './candidates.ts';
import { Catalogue, MIN_REPEAT_SECONDS, without } from './catalogue.ts';
import { ClipIndex, clipOf, type Clip } from './clip.ts';
import { secondsOf, sliceOf } from './fingerprint.ts';
import { findMatches, lengthOf, reversed, type Match } from './match.ts';

/** Of either episode, known repeats apart. */
const RERUN_SHARE = 0.5;

type Episode = Omit<Fingerprinted, 'original'>;

/** An earlier episode, and the new episode's matches with it. */
interface Pair extends Fingerprinted {
  clip: Clip;
  matches: Match[];
}

/** Finds a show's known repeats in a new episode, and new repeats in it and the earlier episodes. */
export function findRepeats({
  episode,
  memory,
}: {
  episode: Episode;
  memory: ShowMemory;
}): Findings {
  const { episodeId, fingerprint } = episode;
  const catalogue = new Catalogue(memory.repeats, memory.occurrences);
  const index = new ClipIndex(clipOf(fingerprint));
  catalogue.place(
    episodeId,
    memory.repeats.flatMap((repeat) =>
      findMatches(index, clipOf(repeat.fingerprint)).map((match) => ({
        ...match,
        repeatId: repeat.id,
      })),
    ),
  );

  const pairs = memory.episodes.map((earlier): Pair => {
    const clip = clipOf(earlier.fingerprint);
    return { ...earlier, clip, matches: findMatches(index, clip) };
  });
  const unknown = ({ matches }: Pair): Match[] => without(matches, catalogue.in(episodeId));
  const isMostOf = (each: Episode, shared: Match[]): boolean =>
    totalSeconds(mergeStretches(shared)) >
    RERUN_SHARE * (secondsOf(each.fingerprint) - totalSeconds(catalogue.in(each.episodeId)));
  const isRerun = (pair: Pair): boolean =>
    isMostOf(episode, unknown(pair)) || isMostOf(pair, unknown(pair).map(reversed));

  for (;;) {
    const found = bestCandidate(
      pairs
        .filter((pair) => !isRerun(pair))
        .map((pair) => ({ original: pair.original, matches: unknown(pair) })),
    );
    if (!found) break;
    const sound = sliceOf(fingerprint, found.startSeconds, found.endSeconds);
    const repeatId = catalogue.add(sound);
    catalogue.place(episodeId, [{ ...found, shift: -found.startSeconds, repeatId }]);
    const soundIndex = new ClipIndex(clipOf(sound));
    for (const each of [{ episodeId, clip: index.clip }, ...pairs]) {
      const matches = findMatches(soundIndex, each.clip);
      catalogue.place(
        each.episodeId,
        matches.map((match) => ({ ...reversed(match), repeatId })),
      );
    }
  }

  const reruns = pairs.filter(isRerun);
  for (const pair of pairs.filter((each) => !reruns.includes(each))) {
    for (const match of pair.matches.filter((each) => lengthOf(each) >= MIN_REPEAT_SECONDS)) {
      catalogue.extend(episodeId, match);
      catalogue.extend(pair.episodeId, reversed(match));
    }
  }
  catalogue.splitWhereApart();
  return {
    original: reruns[0]?.original ?? episodeId,
    repeats: catalogue.changed,
    occurrences: catalogue.occurrences,
  };
}

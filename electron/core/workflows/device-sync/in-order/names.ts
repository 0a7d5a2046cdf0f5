import { inPlayOrder } from '#shared/devices/play-order.ts';
import type { DeviceProfile } from '#shared/devices/profile.ts';
import type { PathCandidates } from '#shared/naming/device-path.ts';
import { plainKey } from '#shared/naming/render.ts';
import { assignSortKeys, isSorted, sortsBefore } from '#shared/naming/sort-keys.ts';
import { orderBasisOf, parseTemplate, type OrderBasis } from '#shared/naming/template.ts';
import type { Database } from '../../../platform/db/database.ts';
import { flatMapInSlices } from '../../../platform/jobs/in-slices.ts';
import { parentOf } from '../../../storage/paths.ts';
import { numbersOfShow } from '../../../store/episode-places.ts';
import { realName, type ManifestEntry } from '../../../sync/manifest.ts';
import { keyOf, type HeldFile } from '../../../sync/model.ts';
import type { EpisodeCopy, NameStyle } from '../episode-copies.ts';
import { hasName } from './has-name.ts';
import { wishesOf, type ShowNumbers } from './wishes.ts';

interface Named extends NameStyle {
  sortKey: string;
  name: EpisodeCopy['name'];
}

interface File {
  copy: EpisodeCopy;
  facts: EpisodeCopy['facts'];
  path: string;
  entry: ManifestEntry | undefined;
  /** How it is named on the device, unless it has to be renamed anyway. */
  kept: Named | undefined;
  renameReason?: string;
}

type NamedFile = File & { named: Named };

/**
 * Fills in `{order}`, so that each show's names sort as it plays. A file on the device keeps its
 * name, because a player's bookmarks go by name. Where such names are in the wrong order,
 * `betterNames` counts the files that `acceptNames` would rename.
 */
export async function nameInOrder(
  db: Database,
  copies: readonly EpisodeCopy[],
  device: { profile: DeviceProfile | null; held: readonly HeldFile[]; acceptNames: boolean },
): Promise<{ copies: readonly EpisodeCopy[]; betterNames: number }> {
  const basis = device.profile && orderBasisOf(parseTemplate(device.profile.filename_template));
  if (basis === null) return { copies, betterNames: 0 };
  const entries = new Map(device.held.map(({ entry }) => [keyOf(entry), entry]));
  const files = await flatMapInSlices(copies, (copy): File => {
    const entry = entries.get(keyOf(copy.labels));
    const kept = entry && keptName(copy, entry, basis);
    return { copy, facts: copy.facts, path: '', entry, kept };
  });

  let betterNames = 0;
  const results = new Map<EpisodeCopy, EpisodeCopy>();
  const shows = Map.groupBy(files, ({ copy }) => copy.episode.row.show_id);
  for (const [showId, unordered] of shows) {
    const ofShow = inPlayOrder(unordered, 'oldest');
    const numbers = (): (number | null)[] => numbersOfShow(db, showId);
    let named = nameShow(ofShow, basis, numbers);
    let wrong = 0;
    if (!sortsRight(named)) {
      const anew = ofShow.map((file) => ({
        ...file,
        kept: undefined,
        renameReason: file.kept && 'to sort in play order',
      }));
      const better = nameShow(anew, basis, numbers);
      wrong = better.filter((file, at) => ofShow[at]?.kept && isRenamed(file)).length;
      if (device.acceptNames || wrong === 0) [named, wrong] = [better, 0];
    }
    betterNames += wrong;
    for (const file of named) results.set(file.copy, finished(file, basis, wrong > 0));
  }
  return { copies: copies.map((copy) => results.get(copy) ?? copy), betterNames };
}

/** An entry without a key has the plain number or date, as every release wrote it. */
function keptName(copy: EpisodeCopy, entry: ManifestEntry, basis: OrderBasis): Named | undefined {
  const stored = entry.sortKey?.basis === basis ? entry.sortKey.text : undefined;
  const sortKey = stored ?? plainKey(basis, copy.facts);
  for (const asReleased of [false, true]) {
    const named = withStyle(copy, { sortKey, asReleased });
    if (hasName(entry, named.name(entry.overflow))) return named;
  }
  return undefined;
}

/** Several steps ask for a file's first name, which is costly to make. */
function withStyle(copy: EpisodeCopy, style: NameStyle & { sortKey: string }): Named {
  const made: PathCandidates[] = [];
  const make = (overflow: number): PathCandidates => {
    const candidates = copy.name(overflow, style);
    const first = candidates(0);
    return (attempt) => (attempt === 0 ? first : candidates(attempt));
  };
  return { ...style, name: (overflow = 0) => (made[overflow] ??= make(overflow)) };
}

function nameShow(files: readonly File[], basis: OrderBasis, numbers: ShowNumbers): NamedFile[] {
  const asReleased = files.some(({ kept }) => kept?.asReleased);
  const episodes = [...Map.groupBy(files, ({ facts }) => facts).entries()].map(
    ([facts, parts]) => ({
      facts,
      parts,
      fixed: parts.find(({ kept }) => kept)?.kept?.sortKey,
    }),
  );
  let keys = assignSortKeys(wishesOf(basis, episodes, numbers));
  // Places always sort, whatever odd numbers the feed has.
  if (episodes.every(({ fixed }) => fixed === undefined) && !isSorted(keys))
    keys = assignSortKeys(wishesOf('index', episodes, numbers));
  return episodes.flatMap(({ parts }, at) =>
    parts.map((file) => ({
      ...file,
      named: file.kept ?? withStyle(file.copy, { sortKey: keys[at] ?? '', asReleased }),
    })),
  );
}

function sortsRight(files: readonly NamedFile[]): boolean {
  const present = files.filter(({ copy, entry }) => copy.obstacle === null || entry);
  const keys = [...new Map(present.map(({ facts, named }) => [facts, named.sortKey])).values()];
  if (!keys.includes('') && isSorted(keys) && !present.some(({ named }) => named.asReleased))
    return true;
  const folders = present.flatMap(({ kept, entry }) =>
    kept && entry ? parentOf(realName(entry)) : [],
  );
  const names = present.map(({ named }) => named.name()(0)?.split('/').at(-1) ?? '');
  return (
    isSorted(names) &&
    folders.every((folder, at) => {
      const before = folders[at - 1] ?? folder;
      return before === folder || sortsBefore(before, folder);
    })
  );
}

function isRenamed({ entry, named }: NamedFile): boolean {
  return entry !== undefined && !hasName(entry, named.name(entry.overflow));
}

/** While a show keeps wrong names, its tracks and playlists keep the order that goes with them. */
function finished(file: NamedFile, basis: OrderBasis, keepsOldOrder: boolean): EpisodeCopy {
  const { copy, facts, entry, kept, named } = file;
  const text = named.sortKey === plainKey(basis, facts) ? undefined : named.sortKey;
  return {
    ...copy,
    facts: keepsOldOrder ? { ...facts, sortAt: facts.publishedAt, place: facts.index } : facts,
    labels: { ...copy.labels, sortKey: kept ? entry?.sortKey : { basis, text } },
    name: named.name,
    renameReason: file.renameReason,
  };
}

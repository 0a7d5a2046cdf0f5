import type Sqlite from 'better-sqlite3';
import { library } from './001-library.ts';
import { deviceRules } from './002-device-rules.ts';
import { deviceListens } from './003-device-listens.ts';
import { versions } from './004-versions.ts';
import { listening } from './005-listening.ts';
import { packs } from './006-packs.ts';
import { lists } from './007-lists.ts';
import { player } from './008-player.ts';
import { upkeep } from './009-upkeep.ts';
import { publishing } from './010-publishing.ts';
import { podping } from './011-podping.ts';
import { value } from './012-value.ts';
import { searchMerging } from './013-search-merging.ts';
import { downloadFolder } from './014-download-folder.ts';
import { lengths } from './015-lengths.ts';
import { volumeSerials } from './016-volume-serials.ts';
import { deviceContents } from './017-device-contents.ts';
import { episodeOrder } from './018-episode-order.ts';
import { repeats } from './019-repeats.ts';
import { defaultSpeed } from './020-default-speed.ts';
import { gpodderSent } from './021-gpodder-sent.ts';
import { showEdits } from './022-show-edits.ts';

/** SQL, or a function for what SQL cannot do. */
export type Migration = string | ((sqlite: Sqlite.Database) => void);

/** In order. A released migration is never edited; add the next one. */
export const MIGRATIONS: readonly Migration[] = [
  library,
  deviceRules,
  deviceListens,
  versions,
  listening,
  packs,
  lists,
  player,
  upkeep,
  publishing,
  podping,
  value,
  searchMerging,
  downloadFolder,
  lengths,
  volumeSerials,
  deviceContents,
  episodeOrder,
  repeats,
  defaultSpeed,
  gpodderSent,
  showEdits,
];

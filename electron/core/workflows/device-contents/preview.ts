import type { RulesAmount, RulesPreview } from '#shared/contract/devices.ts';
import type { DeviceRules } from '#shared/devices/rules.ts';
import { sum } from '#shared/numbers.ts';
import type { Database } from '../../platform/db/database.ts';
import type { CandidateRow } from '../../store/devices/candidates.ts';
import { estimate, forecast } from '../device-sync/to-download.ts';

export function previewRules(db: Database, deviceId: string, rules: DeviceRules): RulesPreview {
  const rows = forecast(db, deviceId, rules).expected.map(({ row }) => row);
  const shows = Map.groupBy(rows, (row) => row.show_id);
  return {
    ...amountOf(rows),
    toDownload: amountOf(rows.filter(({ path }) => path === null)),
    byShow: Object.fromEntries(Array.from(shows, ([id, episodes]) => [id, amountOf(episodes)])),
  };
}

function amountOf(rows: readonly CandidateRow[]): RulesAmount {
  const estimates = rows.map(estimate);
  return {
    episodes: rows.length,
    seconds: sum(estimates.map(({ seconds }) => seconds)),
    bytes: Math.round(sum(estimates.flatMap(({ sizes }) => sizes))),
  };
}

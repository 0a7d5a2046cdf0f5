import type { RulesAmount, RulesPreview } from '#shared/contract/devices.ts';
import type { DeviceRules } from '#shared/devices/rules.ts';
import { sum } from '#shared/numbers.ts';
import type { Uses } from '../../platform/services.ts';
import { estimate, forecast, type Forecast } from '../device-sync/to-download.ts';

export function previewRules(
  services: Uses<'db' | 'config'>,
  deviceId: string,
  rules: DeviceRules,
): RulesPreview {
  const { expected } = forecast(services, deviceId, rules);
  const shows = Map.groupBy(expected, ({ row }) => row.show_id);
  return {
    ...amountOf(expected),
    toDownload: amountOf(expected.filter(({ row }) => row.path === null)),
    byShow: Object.fromEntries(Array.from(shows, ([id, episodes]) => [id, amountOf(episodes)])),
  };
}

function amountOf(episodes: Forecast['expected']): RulesAmount {
  return {
    episodes: episodes.length,
    seconds: sum(episodes.map(({ seconds }) => seconds)),
    bytes: Math.round(sum(episodes.flatMap(({ row }) => estimate(row).sizes))),
  };
}

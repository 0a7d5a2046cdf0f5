import { useEffect, useState } from 'react';
import type { RulesPreview } from '#shared/contract/devices.ts';
import type { DeviceRules } from '#shared/devices/rules.ts';
import { useQuery, type Query } from '../../api/use-query.ts';

/** A preview goes through every show, so it waits for a pause in the typing. */
const PAUSE_MS = 150;

/** What the rules would put on a device. Null rules pause it. */
export function usePreview(deviceId: string, rules: DeviceRules | null): Query<RulesPreview> {
  const text = JSON.stringify(rules);
  const [asked, setAsked] = useState(rules);
  useEffect(() => {
    const timer = setTimeout(() => setAsked(JSON.parse(text) as DeviceRules | null), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return useQuery('devices.previewRules', asked && { deviceId, rules: asked });
}

import type { OutputOf } from '#shared/contract/index.ts';
import { useQuery, type Query } from './use-query.ts';

export const useStatus = (): Query<OutputOf<'app.status'>> =>
  useQuery('app.status', {}, ['settings.changed']);

export const useSettings = (): Query<OutputOf<'settings.get'>> =>
  useQuery('settings.get', {}, ['settings.changed']);

export const useProfiles = (): Query<OutputOf<'profiles.list'>> =>
  useQuery('profiles.list', {}, ['settings.changed']);

export const useShows = (): Query<OutputOf<'shows.list'>> =>
  useQuery('shows.list', {}, ['library.changed']);

export const useDevices = (): Query<OutputOf<'devices.list'>> =>
  useQuery('devices.list', {}, ['devices.changed', 'settings.changed']);

export const useDownloads = (): Query<OutputOf<'downloads.list'>> =>
  useQuery('downloads.list', {}, ['downloads.changed']);

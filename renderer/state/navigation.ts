import { create } from 'zustand';
import { core } from '../api/core.ts';
import type { ScreenName } from '../routes.ts';

export interface Route {
  screen: ScreenName;
  /** The show, device or profile that the screen is about; empty for the others. */
  id: string;
}

const MAX_TRAIL_LENGTH = 50;
const START = { route: { screen: 'shows', id: '' } as Route, trail: [] as Route[], search: '' };

export const useNavigation = create(() => START);

export function isOpen(screen: ScreenName, id = ''): boolean {
  const { route } = useNavigation.getState();
  return route.screen === screen && route.id === id;
}

export function navigate(screen: ScreenName, id = ''): void {
  if (isOpen(screen, id)) return;
  useNavigation.setState(({ route, trail }) => ({
    route: { screen, id },
    trail: route.screen === 'search' ? trail : [...trail, route].slice(-MAX_TRAIL_LENGTH),
    search: '',
  }));
}

export function goBack(): void {
  useNavigation.setState(({ trail }) => ({
    route: trail.at(-1) ?? START.route,
    trail: trail.slice(0, -1),
    search: '',
  }));
}

export function setSearch(search: string): void {
  if (search !== '') navigate('search');
  else if (isOpen('search')) goBack();
  useNavigation.setState({ search });
}

let home: string | undefined;

/** The routes of one library mean nothing in another. */
async function noteLibrary(): Promise<void> {
  const status = await core.call('app.status', {}).catch(() => null);
  if (!status) return;
  if (home !== undefined && home !== status.home) useNavigation.setState(START);
  home = status.home;
}

core.on('app.reset', () => void noteLibrary());
void noteLibrary();

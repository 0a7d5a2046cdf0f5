import { create } from 'zustand';
import { core } from '../api/core.ts';
import type { ScreenName } from '../routes.ts';

export interface Route {
  screen: ScreenName;
  /** The show, device or profile that the screen is about; empty for the others. */
  id: string;
}

const MAX_HISTORY_LENGTH = 50;
const START = { route: { screen: 'shows', id: '' } as Route, history: [] as Route[], search: '' };

export const useNavigation = create(() => START);

export function isOpen(screen: ScreenName, id = ''): boolean {
  const { route } = useNavigation.getState();
  return route.screen === screen && route.id === id;
}

export function navigate(screen: ScreenName, id = ''): void {
  if (isOpen(screen, id)) return;
  useNavigation.setState(({ route, history }) => ({
    route: { screen, id },
    history: route.screen === 'search' ? history : [...history, route].slice(-MAX_HISTORY_LENGTH),
    search: '',
  }));
}

export function goBack(): void {
  useNavigation.setState(({ history }) => ({
    route: history.at(-1) ?? START.route,
    history: history.slice(0, -1),
    search: '',
  }));
}

export function setSearch(search: string): void {
  if (search !== '') navigate('search');
  else if (isOpen('search')) goBack();
  useNavigation.setState({ search });
}

let libraryFolder: string | undefined;

/** Routes hold ids, which are not valid in another library. */
async function resetOnLibraryChange(): Promise<void> {
  const status = await core.call('app.status', {}).catch(() => null);
  if (!status) return;
  if (libraryFolder !== undefined && libraryFolder !== status.home) useNavigation.setState(START);
  libraryFolder = status.home;
}

core.on('app.reset', () => void resetOnLibraryChange());
void resetOnLibraryChange();

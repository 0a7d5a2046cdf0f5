import './Sidebar.css';
import { FolderPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useQuery } from '../api/use-query.ts';
import { IconButton } from '../components/Button.tsx';
import { LINKS } from '../routes.ts';
import { addFolderDevice } from '../screens/device/actions.ts';
import { PlaylistLinks } from '../screens/playlists/PlaylistLinks.tsx';
import { useEpisodeDrop } from '../state/drag.ts';
import { navigate, useNavigation } from '../state/navigation.ts';
import { DeviceLink } from './DeviceLink.tsx';
import { SCREENS } from './screens.ts';
import { SearchBox } from './SearchBox.tsx';

const HEADED_GROUPS = [...new Set(LINKS.map(({ group }) => group))].filter(
  (group) => group !== 'top' && group !== 'bottom',
);

function Link({ screen, label, icon: Icon }: (typeof LINKS)[number]): ReactNode {
  const { Badge, onDrop } = SCREENS[screen];
  const current = useNavigation(({ route }) => SCREENS[route.screen].parent ?? route.screen);
  const dropProps = useEpisodeDrop(onDrop);
  return (
    <button
      {...dropProps}
      className="row side-link"
      aria-current={screen === current ? 'page' : undefined}
      onClick={() => navigate(screen)}
    >
      <Icon aria-hidden />
      <span className="truncate">{label}</span>
      {Badge && <Badge />}
    </button>
  );
}

function Links({ group }: { group: string }): ReactNode {
  return (
    <ul>
      {LINKS.filter((link) => link.group === group).map((link) => (
        <li key={link.screen}>
          <Link {...link} />
        </li>
      ))}
    </ul>
  );
}

export function Sidebar(): ReactNode {
  const { data: devices, error } = useQuery('devices.list', {});
  return (
    <nav className="stack sidebar" aria-label="Sidebar">
      <SearchBox />
      <div className="side-groups">
        <Links group="top" />
        <div className="muted small row side-heading">
          Devices
          <IconButton
            icon={FolderPlus}
            label="Add a folder as a device"
            onPress={addFolderDevice}
          />
        </div>
        <ul aria-label="Devices">
          {devices?.map((device) => (
            <li key={device.id}>
              <DeviceLink device={device} />
            </li>
          ))}
        </ul>
        {error !== null && (
          <p className="muted small side-hint">Could not list the devices. {error}</p>
        )}
        {devices?.length === 0 && (
          <p className="muted small side-hint">Plug in a player or a stick, or add a folder.</p>
        )}
        <PlaylistLinks />
        {HEADED_GROUPS.map((group) => (
          <div key={group}>
            <div className="muted small row side-heading">{group}</div>
            <Links group={group} />
          </div>
        ))}
      </div>
      <Links group="bottom" />
    </nav>
  );
}

import './Sidebar.css';
import { FolderPlus, Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { Input, SearchField } from 'react-aria-components';
import { useDevices } from '../api/queries.ts';
import { IconButton } from '../components/Button.tsx';
import { describeKeys } from '../components/keys.ts';
import { LINKS, ROUTES } from '../routes.ts';
import { addFolderDevice } from '../screens/device/actions.ts';
import { navigate, setSearch, useNavigation } from '../state/navigation.ts';
import { SEARCH_ID } from './commands.ts';
import { DeviceLink } from './DeviceLink.tsx';

const HEADED_GROUPS = [...new Set(LINKS.map(({ group }) => group))].filter(
  (group) => group !== 'top' && group !== 'bottom',
);

function Links({ group }: { group: string }): ReactNode {
  const current = useNavigation(({ route }) => ROUTES[route.screen].under ?? route.screen);
  return (
    <ul>
      {LINKS.filter((link) => link.group === group).map(
        ({ screen, label, icon: Icon, badge: Badge }) => (
          <li key={screen}>
            <button
              className="side-link"
              aria-current={screen === current ? 'page' : undefined}
              onClick={() => navigate(screen)}
            >
              <Icon aria-hidden />
              <span className="truncate">{label}</span>
              {Badge && <Badge />}
            </button>
          </li>
        ),
      )}
    </ul>
  );
}

export function Sidebar(): ReactNode {
  const search = useNavigation((state) => state.search);
  const { data: devices, error } = useDevices();
  return (
    <nav className="sidebar" aria-label="Sidebar">
      <SearchField
        id={SEARCH_ID}
        className="side-search"
        aria-label="Search the library"
        value={search}
        onChange={setSearch}
        maxLength={500}
      >
        <Search aria-hidden />
        <Input className="input" placeholder="Search" />
        {search === '' && <kbd aria-hidden>{describeKeys('Mod+K')}</kbd>}
      </SearchField>
      <div className="side-groups">
        <Links group="top" />
        <div className="side-heading">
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
        {error !== null && <p className="side-hint">Could not list the devices. {error}</p>}
        {devices?.length === 0 && (
          <p className="side-hint">Plug in a player or a stick, or add a folder.</p>
        )}
        {HEADED_GROUPS.map((group) => (
          <div key={group}>
            <div className="side-heading">{group}</div>
            <Links group={group} />
          </div>
        ))}
      </div>
      <Links group="bottom" />
    </nav>
  );
}

import './App.css';
import { Suspense, useEffect, useRef, type ReactNode } from 'react';
import { act } from '../api/act.ts';
import { useQuery } from '../api/use-query.ts';
import { UNREACHABLE, useConnection } from '../api/web-endpoint.ts';
import { Button } from '../components/Button.tsx';
import { ErrorBoundary } from '../components/ErrorBoundary.tsx';
import { Notice } from '../components/Notice.tsx';
import { DialogHost } from '../components/overlays/Dialog.tsx';
import { MenuHost } from '../components/overlays/Menu.tsx';
import { PlayerBar } from '../player/PlayerBar.tsx';
import { FolderNotice } from '../screens/downloads/FolderNotice.tsx';
import { useNavigation } from '../state/navigation.ts';
import { Sidebar } from './Sidebar.tsx';
import { StatusBar } from './StatusBar.tsx';
import { Toasts } from './Toasts.tsx';
import { useCommands } from './commands.ts';
import { SCREENS } from './screens.ts';
import { useTheme } from './theme.ts';

const KEEPS_FOCUS = 'main, .side-search, [role=dialog]';

export function App(): ReactNode {
  const { screen, id } = useNavigation(({ route }) => route);
  const status = useQuery('app.status', {}).data;
  const isLost = useConnection(({ lost }) => lost);
  const { View } = SCREENS[screen];
  useTheme();
  useCommands();
  const main = useRef<HTMLElement>(null);
  // Tab then goes into the new screen, and not through the whole sidebar first.
  useEffect(() => {
    if (!document.activeElement?.closest(KEEPS_FOCUS)) main.current?.focus();
  }, [screen, id]);
  return (
    <div className="app">
      <Sidebar />
      <main ref={main} className="pane" tabIndex={-1}>
        <div className="banners">
          {isLost && <Notice tone="error">{UNREACHABLE}</Notice>}
          {status?.configProblem && <Notice tone="error">{status.configProblem}</Notice>}
          <FolderNotice />
          {status?.demo && (
            <Notice actions={<Button onPress={() => act('demo.leave', {})}>Leave the demo</Button>}>
              <strong>This is the demo.</strong> Its shows are invented, and your own library is
              untouched.
            </Notice>
          )}
        </div>
        <ErrorBoundary key={`${screen}/${id}`}>
          <Suspense fallback={<div className="loading" />}>
            <View id={id} />
          </Suspense>
        </ErrorBoundary>
      </main>
      <PlayerBar />
      <StatusBar />
      <Toasts />
      <MenuHost />
      <DialogHost />
    </div>
  );
}

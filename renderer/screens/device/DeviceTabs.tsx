import { ChevronDown, ChevronUp, RefreshCw, TriangleAlert, Unplug } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { isUnreadable } from '#shared/contract/devices.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { EmptyState, Loaded } from '../../components/Screen.tsx';
import { useJob } from '../../state/progress.ts';
import { ContentsTab } from '../device-contents/ContentsTab.tsx';
import { RoutineNotices } from '../device-contents/RoutineNotices.tsx';
import { DeviceNotices, type DeviceProps } from './DeviceNotices.tsx';
import { DeviceOptions } from './DeviceOptions.tsx';
import { PlanView } from './PlanView.tsx';
import { chooseTab, useDeviceTab, type DeviceTab } from './tabs.ts';

function Changes({ device, planning }: DeviceProps): ReactNode {
  const job = useJob('sync', device.id);
  if (!device.connected) {
    return (
      <EmptyState icon={Unplug} title="Not connected">
        Plug the device in to see what a sync would do. Anything that you drop here goes across at
        its next sync.
      </EmptyState>
    );
  }
  // A slow device can stop answering for a moment while it is being written to.
  if (device.problem && isUnreadable(device) && !job) {
    return (
      <EmptyState icon={TriangleAlert} title="This device cannot be read">
        {device.problem.cause} {device.problem.cure} Podferry keeps trying.
      </EmptyState>
    );
  }
  // Opened in the middle of a sync, there is no plan to show the progress on.
  if (job && !planning.query.data)
    return (
      <EmptyState icon={RefreshCw} title="Syncing">
        {job.detail}
      </EmptyState>
    );
  return (
    <Loaded query={planning.query} what="the plan">
      {(plan) => <PlanView plan={plan} planning={planning} />}
    </Loaded>
  );
}

export function DeviceTabs({ device, planning }: DeviceProps): ReactNode {
  const tab = useDeviceTab(device);
  const contents = useQuery('devices.contents', device.known ? { deviceId: device.id } : null);
  // The list of episodes needs the room that the options take.
  const [unfolded, setUnfolded] = useState({ changes: true, contents: false });
  const isUnfolded = unfolded[tab];
  const { needsApproval, isSyncing } = planning;
  useEffect(() => {
    if (needsApproval) chooseTab('changes');
  }, [needsApproval]);
  const hasOptions = device.known || (device.connected && !isUnreadable(device));
  const above = (
    <>
      {hasOptions && isUnfolded && <DeviceOptions device={device} isSyncing={isSyncing} />}
      <DeviceNotices device={device} planning={planning}>
        <RoutineNotices device={device} planning={planning} contents={contents.data} />
      </DeviceNotices>
    </>
  );
  return (
    <Tabs
      className="pane"
      selectedKey={tab}
      onSelectionChange={(key) => chooseTab(key as DeviceTab)}
    >
      <div className="row device-tabs">
        <TabList aria-label="Device" className="tab-list">
          <Tab id="changes">Changes</Tab>
          <Tab id="contents">On the device</Tab>
        </TabList>
        <span className="push" />
        {hasOptions && (
          <Button
            variant="quiet"
            icon={isUnfolded ? ChevronUp : ChevronDown}
            aria-expanded={isUnfolded}
            onPress={() => setUnfolded({ ...unfolded, [tab]: !isUnfolded })}
          >
            Rules and options
          </Button>
        )}
      </div>
      <TabPanel id="changes" className="pane">
        {above}
        <Changes device={device} planning={planning} />
      </TabPanel>
      <TabPanel id="contents" className="pane">
        {above}
        <ContentsTab device={device} query={contents} />
      </TabPanel>
    </Tabs>
  );
}

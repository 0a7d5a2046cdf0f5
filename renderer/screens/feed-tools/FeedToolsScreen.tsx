import './feed-tools.css';
import { useState, type ReactNode } from 'react';
import { ScreenHeader } from '../../components/Screen.tsx';
import { Segments } from '../../components/forms/fields.tsx';
import { CheckPage } from './CheckPage.tsx';
import { ConvertPage } from './ConvertPage.tsx';
import { DirectoryPage } from './DirectoryPage.tsx';

const PAGES = [
  { value: 'check', label: 'Check', Page: CheckPage },
  { value: 'convert', label: 'Convert and merge', Page: ConvertPage },
  { value: 'directory', label: 'Local directory', Page: DirectoryPage },
] as const;

export function FeedToolsScreen({ id }: { id: string }): ReactNode {
  const [open, setOpen] = useState(id);
  const { value, Page } = PAGES.find((page) => page.value === open) ?? PAGES[0];
  return (
    <>
      <ScreenHeader title="Feed tools" />
      <div className="toolbar">
        <Segments label="Tool" value={value} onChange={setOpen} options={PAGES} />
      </div>
      <Page />
    </>
  );
}

import { FileUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { FileButton } from '../../components/forms/FileButton.tsx';
import { SelectField, TextField } from '../../components/forms/fields.tsx';
import type { ChosenFeed } from './sources.ts';

interface FeedPickerProps {
  action: string;
  many?: boolean;
  onPick: (feed: ChosenFeed) => unknown;
}

/** Picks a feed: a URL, a file or a show of the library. */
export function FeedPicker({ action, many, onPick }: FeedPickerProps): ReactNode {
  const [typed, setTyped] = useState('');
  const shows = useQuery('shows.list', {}).data ?? [];
  const url = typed.trim();
  return (
    <div className="column feed-picker">
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          onPick({ label: url, source: { url } });
          if (many) setTyped('');
        }}
      >
        <TextField label="Feed URL" value={typed} onChange={setTyped} placeholder="https://" />
        <Button type="submit" isDisabled={url === ''}>
          {action}
        </Button>
      </form>
      <div className="row wrap">
        <FileButton
          icon={FileUp}
          many={many}
          onFiles={(files) => files.map((file) => onPick({ label: file.name, source: file }))}
        >
          Choose a file…
        </FileButton>
        {shows.length > 0 && (
          <SelectField
            inline
            label="or a show"
            value=""
            options={[
              { value: '', label: 'Choose…' },
              ...shows.map(({ id, title }) => ({ value: id, label: title })),
            ]}
            onChange={(showId) => {
              onPick({
                label: shows.find(({ id }) => id === showId)?.title ?? '',
                source: { showId },
              });
            }}
          />
        )}
      </div>
    </div>
  );
}

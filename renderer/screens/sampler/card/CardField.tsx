import { useState, type ReactNode } from 'react';
import { useQuery } from '../../../api/use-query.ts';
import { Button } from '../../../components/Button.tsx';
import { SelectField, type Controlled } from '../../../components/forms/fields.tsx';
import { askFolder } from '../../../components/overlays/prompts.tsx';

interface CardFieldProps extends Controlled<string> {
  isDisabled?: boolean;
}

/** None is chosen at first, so that a player is never taken for a sampler's card. */
export function CardField({ value, onChange, isDisabled }: CardFieldProps): ReactNode {
  const { data: devices = [] } = useQuery('devices.list', {});
  const [other, setOther] = useState<string>();
  const cards = new Map(
    devices.filter(({ connected }) => connected).map(({ path, label }) => [path, label]),
  );
  for (const folder of [other, value]) if (folder && !cards.has(folder)) cards.set(folder, folder);
  function submit(folder: string): Promise<void> {
    setOther(folder);
    onChange(folder);
    return Promise.resolve();
  }
  return (
    <div className="row">
      <SelectField
        inline
        label="Card"
        value={value}
        onChange={onChange}
        isDisabled={isDisabled}
        options={[
          { value: '', label: cards.size > 0 ? 'Choose a card' : 'None is plugged in' },
          ...Array.from(cards, ([path, label]) => ({ value: path, label })),
        ]}
      />
      <Button
        isDisabled={isDisabled}
        onPress={() => askFolder({ title: "Choose the card's folder", action: 'Choose', submit })}
      >
        Another folder…
      </Button>
    </div>
  );
}

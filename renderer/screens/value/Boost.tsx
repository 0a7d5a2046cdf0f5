import { Zap } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  MAX_MESSAGE_BYTES,
  MAX_SATS,
  type ValueTarget,
  type ValueTerms,
} from '#shared/contract/extras/value.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button, IconButton } from '../../components/Button.tsx';
import { AmountField } from '../../components/forms/ParsedField.tsx';
import { SelectField, TextField } from '../../components/forms/fields.tsx';
import { openDialog } from '../../components/overlays/Dialog.tsx';
import { usePlayer } from '../../player/store.ts';
import { clock } from '../../text/time.ts';
import { PayDialog } from './PayDialog.tsx';
import { targetOf, useTerms } from './target.ts';

const FIRST_SATS = 100;
const PRESETS = [100, 500, 1000, 5000];

interface BoostProps {
  target: ValueTarget;
  title: string;
}

type DialogProps = BoostProps & Pick<ValueTerms, 'canBoost' | 'posts'> & { seconds?: number };

function BoostDialog({ target: opened, title, seconds, canBoost, posts }: DialogProps): ReactNode {
  const choices = [
    ...(canBoost ? [{ value: '', label: 'The whole show' }] : []),
    ...posts.map((post) => ({ value: post.guid, label: post.title })),
  ];
  const [itemGuid, setItemGuid] = useState(choices[0]?.value ?? '');
  const target = itemGuid === '' ? opened : { ...opened, itemGuid };
  const [sats, setSats] = useState<number | null>(FIRST_SATS);
  const [message, setMessage] = useState('');
  const isValid = sats !== null && Number.isInteger(sats) && sats >= 1 && sats <= MAX_SATS;
  const query = useQuery('value.quoteBoost', isValid ? { target, sats, seconds } : null);
  const isTooLong = new TextEncoder().encode(message.trim()).length > MAX_MESSAGE_BYTES;
  return (
    <PayDialog
      title={`Boost ${title}`}
      query={isValid ? query : null}
      message={message}
      canPay={!isTooLong}
    >
      {posts.length > 0 && (
        <SelectField label="For" value={itemGuid} options={choices} onChange={setItemGuid} />
      )}
      <AmountField
        label="Amount in sats"
        value={sats}
        onChange={setSats}
        error={
          isValid ? undefined : `Give a whole number from 1 to ${MAX_SATS.toLocaleString('en')}.`
        }
      />
      <div className="row wrap boost-presets">
        {PRESETS.map((preset) => (
          <Button key={preset} onPress={() => setSats(preset)}>
            {preset.toLocaleString('en')}
          </Button>
        ))}
      </div>
      <TextField
        label="Message"
        rows={2}
        value={message}
        onChange={setMessage}
        hint={`${seconds === undefined ? '' : `Sent at ${clock(seconds)}. `}A Lightning address may shorten the message, or drop it.`}
        error={isTooLong && 'This message is too long for a payment.'}
      />
    </PayDialog>
  );
}

/** A boost has a position only if its episode is in the player, taken when the button is pressed. */
function openBoost(props: DialogProps): void {
  const { current, position } = usePlayer.getState();
  const { episodeId, itemGuid } = props.target;
  const playing = current ? targetOf(current) : undefined;
  const isInPlayer =
    (episodeId ?? itemGuid) !== undefined &&
    playing?.episodeId === episodeId &&
    playing?.itemGuid === itemGuid;
  void openDialog(() => <BoostDialog {...props} seconds={isInPlayer ? position : undefined} />);
}

/** Shows only where a value block applies. */
export function BoostButton({
  look = 'plain',
  ...props
}: BoostProps & { look?: 'plain' | 'link' | 'icon' }): ReactNode {
  const { episodeId, itemGuid } = props.target;
  const { canBoost = false, posts: all = [] } = useTerms(props.target) ?? {};
  const posts = (episodeId ?? itemGuid) === undefined ? all : [];
  if (!canBoost && posts.length === 0) return null;
  const open = (): void => openBoost({ ...props, canBoost, posts });
  if (look === 'icon') return <IconButton icon={Zap} label="Boost" onPress={open} />;
  return (
    <Button variant={look} icon={Zap} onPress={open}>
      Boost
    </Button>
  );
}

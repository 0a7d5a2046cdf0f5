import './add.css';
import { ArrowLeft, Search } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { Working } from '../../components/Working.tsx';
import { TextField, Toggle } from '../../components/forms/fields.tsx';
import { useSubmit } from '../../components/forms/use-submit.ts';
import { openDialog, Sheet } from '../../components/overlays/Dialog.tsx';
import { navigate } from '../../state/navigation.ts';
import { Answer } from './Answer.tsx';
import { LoginFields, loginOf, NO_LOGIN } from './LoginFields.tsx';
import { useDiscovery, type FindResult } from './use-discovery.ts';

interface AddBoxProps {
  initialText?: string;
  onDone?: () => void;
}

/** On the first run, and in its dialog. */
export function AddBox({ initialText = '', onDone }: AddBoxProps): ReactNode {
  const [text, setText] = useState(initialText);
  const [isPrivate, setPrivate] = useState(false);
  const [draft, setDraft] = useState(NO_LOGIN);
  const input = useRef<HTMLInputElement>(null);
  const { results, isBusy, error, find, show } = useDiscovery();
  const form = useSubmit(() => void find(text, isPrivate ? loginOf(draft) : undefined, []));
  const result = results.at(-1);
  const isLocked = result?.found.kind === 'locked';
  const problem = form.error ?? error;

  /** The button that was pressed goes away, and the focus must not go with it. */
  function goBackTo(earlier: FindResult[]): void {
    show(earlier);
    input.current?.focus();
  }

  return (
    <div className="stack">
      <form className="add-form" onSubmit={form.submit}>
        <div className="add-row">
          <TextField
            label="Search or feed URL"
            placeholder="A name, a feed, a web page or an Apple Podcasts link"
            value={text}
            onChange={setText}
            inputRef={input}
            autoFocus
          />
          <Button
            type="submit"
            variant={result ? 'plain' : 'primary'}
            icon={Search}
            isDisabled={text.trim() === ''}
          >
            Find
          </Button>
        </div>
        {!isLocked && (
          <Toggle label="This feed needs a login" value={isPrivate} onChange={setPrivate} />
        )}
        {!isLocked && isPrivate && <LoginFields value={draft} onChange={setDraft} />}
      </form>
      {isBusy && <Working label="Looking" onStop={() => goBackTo(results)} />}
      {problem && <Notice tone="error">{problem}</Notice>}
      {results.length > 1 && (
        <div>
          <Button variant="link" icon={ArrowLeft} onPress={() => goBackTo(results.slice(0, -1))}>
            Back to the list
          </Button>
        </div>
      )}
      {result && (
        <Answer
          result={result}
          onFollow={(address, login) =>
            void find(address, login, isLocked ? results.slice(0, -1) : results)
          }
          onOpen={(showId) => {
            onDone?.();
            navigate('show', showId);
          }}
        />
      )}
    </div>
  );
}

export function addShow(): void {
  offerLink('');
}

/** Any web page can send a link, so it is not even fetched until the user presses Find. */
export function offerLink(link: string): void {
  void openDialog((close) => (
    <Sheet title="Add a show" wide>
      <AddBox initialText={link} onDone={close} />
    </Sheet>
  ));
}

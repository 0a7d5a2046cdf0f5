import {
  Copyright,
  HandHeart,
  ImageIcon,
  Link,
  MapPin,
  MessageCircle,
  MessagesSquare,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { FeedLink, Person } from '#shared/contract/listening.ts';
import { act } from '../../api/act.ts';
import { Button } from '../../components/Button.tsx';
import { Cover } from '../../components/Cover.tsx';
import { ExternalLink } from '../../components/Notes.tsx';

const ICONS = {
  funding: HandHeart,
  location: MapPin,
  licence: Copyright,
  comments: MessageCircle,
  chat: MessagesSquare,
  content: Link,
};

function Named({ name, url }: { name: string; url: string | null }): ReactNode {
  return <bdi>{url === null ? name : <ExternalLink href={url}>{name}</ExternalLink>}</bdi>;
}

export function FeedLinks({ links }: { links: FeedLink[] }): ReactNode {
  if (links.length === 0) return null;
  return (
    <ul className="feed-links">
      {links.map(({ kind, label, url }, at) => {
        const Icon = ICONS[kind];
        return (
          <li key={at} className="row">
            <Icon aria-hidden className="muted" />
            <Named name={label} url={url} />
          </li>
        );
      })}
    </ul>
  );
}

export function People({ people }: { people: Person[] }): ReactNode {
  if (people.length === 0) return null;
  return (
    <ul className="people" aria-label="People">
      {people.map(({ name, role, url, art }) => (
        <li key={name} className="row">
          <Cover art={art} title={name} size={36} />
          <div>
            <Named name={name} url={url} />
            <p className="muted small">{role}</p>
          </div>
        </li>
      ))}
    </ul>
  );
}

export function AskForPictures({ showId }: { showId: string }): ReactNode {
  return (
    <div className="small">
      <Button
        variant="link"
        icon={ImageIcon}
        onPress={() => act('listening.configure', { showId, allowsPictures: true })}
      >
        Load this show’s pictures
      </Button>
      <p className="muted">The pictures’ servers can then tell when you read or listen.</p>
    </div>
  );
}

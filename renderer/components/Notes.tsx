import './Notes.css';
import purify from 'dompurify';
import { useLayoutEffect, useRef, type ReactNode } from 'react';

/** Text, links and pictures only: nothing that runs, asks for input or styles the page. */
const ALLOWED_TAGS =
  'a b blockquote br code dd div dl dt em h1 h2 h3 h4 h5 h6 hr i img li ol p pre s small span strong sub sup table tbody td th thead tr u ul'.split(
    ' ',
  );
const LINE_BREAKING_TAG = /<(p|br|div|li|h\d|tr)[\s/>]/i;

function sanitise(html: string, pictures: NotesProps['pictures']): DocumentFragment {
  const fragment =
    purify.sanitize(html, {
      ALLOWED_TAGS,
      ALLOWED_ATTR: ['href', 'src', 'alt'],
      ALLOWED_URI_REGEXP: /^(https?:\/\/|mailto:)/i,
      ALLOW_ARIA_ATTR: false,
      ALLOW_DATA_ATTR: false,
      RETURN_DOM_FRAGMENT: true,
    }) ?? new DocumentFragment();
  // The fragment is still in a document that loads nothing.
  for (const image of fragment.querySelectorAll('img')) {
    const src = pictures?.get(image.getAttribute('src') ?? '');
    if (src === undefined) image.remove();
    else Object.assign(image, { src, alt: image.alt || 'Picture', loading: 'lazy' });
  }
  for (const link of fragment.querySelectorAll('a')) {
    if (
      !link.hasAttribute('href') ||
      (link.textContent.trim() === '' && !link.querySelector('img'))
    )
      link.replaceWith(...link.childNodes);
    else Object.assign(link, { target: '_blank', rel: 'noopener noreferrer', title: link.href });
  }
  // A feed's headings are no part of the window's outline.
  for (const heading of fragment.querySelectorAll('h1, h2, h3, h4, h5, h6'))
    heading.setAttribute('role', 'none');
  return fragment;
}

interface NotesProps {
  html: string;
  /** The core's URL for each `src` that may load. Any other picture is left out. */
  pictures?: ReadonlyMap<string, string>;
  /** Changes the content after it has been sanitised. */
  enrich?: (content: DocumentFragment) => void;
}

/** Shows untrusted HTML from a feed. */
export function Notes({ html, pictures, enrich }: NotesProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const content = sanitise(html, pictures);
    enrich?.(content);
    container.current?.replaceChildren(content);
  }, [html, pictures, enrich]);
  return (
    <div
      ref={container}
      className="notes"
      dir="auto"
      data-plain={!LINE_BREAKING_TAG.test(html) || undefined}
    />
  );
}

/** A link from a feed. Renders nothing unless the URL is http or https. */
export function ExternalLink({
  href,
  children,
}: {
  href: string | null;
  children: ReactNode;
}): ReactNode {
  if (href === null || !/^https?:\/\//i.test(href)) return null;
  return (
    <a href={href} title={href} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}

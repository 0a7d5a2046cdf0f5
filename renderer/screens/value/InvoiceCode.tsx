import { Copy } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Payment } from '#shared/contract/extras/value.ts';
import { reportError } from '../../api/act.ts';
import { Button } from '../../components/Button.tsx';
import { Notice } from '../../components/Notice.tsx';
import { formatMoment } from '../../text/dates.ts';

async function draw(invoice: string): Promise<string> {
  const qr = (await import('qrcode')).default;
  // Capitals make a code with fewer dots.
  const text = `lightning:${invoice}`.toUpperCase();
  const svg = await qr.toString(text, { type: 'svg', errorCorrectionLevel: 'L' });
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

function copy(element: HTMLElement | null): boolean {
  if (element) getSelection()?.selectAllChildren(element);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- the newer way needs a permission, and the desktop grants none
  return document.execCommand('copy');
}

export function InvoiceCode({ payment }: { payment: Payment }): ReactNode {
  const { invoice, expiresAt, name, address } = payment;
  const text = useRef<HTMLElement>(null);
  const [picture, setPicture] = useState<string>();
  const [isCopied, setCopied] = useState(false);
  const [hasExpired, setExpired] = useState(false);
  useEffect(() => {
    if (invoice === null || expiresAt === null) return;
    draw(invoice).then(setPicture, reportError);
    const timer = setInterval(() => setExpired(Date.parse(expiresAt) <= Date.now()), 1000);
    return () => clearInterval(timer);
  }, [invoice, expiresAt]);
  if (invoice === null || expiresAt === null) return null;
  if (hasExpired) return <Notice>This invoice has expired. Boost again for a new one.</Notice>;
  return (
    <div className="row spaced invoice">
      <img src={picture} alt={`QR code of the invoice from ${name ?? address ?? ''}`} />
      <div className="stack">
        <p className="small muted">
          Scan it with any Lightning wallet. It expires {formatMoment(expiresAt)}.
        </p>
        <code ref={text}>{invoice}</code>
        <Button icon={Copy} onPress={() => setCopied(copy(text.current))}>
          {isCopied ? 'Copied' : 'Copy'}
        </Button>
      </div>
    </div>
  );
}

import './Notice.css';
import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };
const MAX_DETAILS = 4;

interface NoticeProps {
  tone?: keyof typeof ICONS;
  details?: readonly string[];
  actions?: ReactNode;
  children: ReactNode;
}

/** A message in the place that it is about. */
export function Notice({ tone = 'info', details = [], actions, children }: NoticeProps): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`notice notice-${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon aria-hidden />
      <div className="grow notice-text">
        {children}
        {details.length > 0 && (
          <ul
            tabIndex={details.length > MAX_DETAILS ? 0 : undefined}
            data-scrolls={details.length > MAX_DETAILS || undefined}
          >
            {details.map((detail, index) => (
              <li key={index}>{detail}</li>
            ))}
          </ul>
        )}
      </div>
      {actions}
    </div>
  );
}

export function WarningNotices({ messages }: { messages: readonly string[] }): ReactNode {
  return messages.map((message) => (
    <Notice key={message} tone="warning">
      {message}
    </Notice>
  ));
}

import './Findings.css';
import { CircleAlert, Info, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Diagnostic, Severity } from '#shared/feed/diagnostics.ts';
import { Notice } from './Notice.tsx';

const LEVELS: { severity: Severity; icon: LucideIcon; title: string; meaning: string }[] = [
  {
    severity: 'error',
    icon: CircleAlert,
    title: 'Errors',
    meaning: 'These break some podcast apps.',
  },
  {
    severity: 'warning',
    icon: TriangleAlert,
    title: 'Warnings',
    meaning: 'The feed works, but not as well as it could.',
  },
  { severity: 'info', icon: Info, title: 'Notes', meaning: 'Nothing depends on these.' },
];
const SHOWN_OF_A_KIND = 3;

function Places({ findings }: { findings: readonly Diagnostic[] }): ReactNode {
  return findings.map(({ line, message }, index) => (
    <p key={index} className="finding-place">
      <span className="muted">{line === null ? 'Feed' : `Line ${line}`}</span>
      <bdi>{message}</bdi>
    </p>
  ));
}

/** One fault, wherever it occurs, and its one remedy. */
function Kind({ findings }: { findings: readonly Diagnostic[] }): ReactNode {
  const rest = findings.slice(SHOWN_OF_A_KIND);
  return (
    <li>
      <Places findings={findings.slice(0, SHOWN_OF_A_KIND)} />
      {rest.length > 0 && (
        <details>
          <summary>More of this kind</summary>
          <Places findings={rest} />
        </details>
      )}
      <p className="finding-place">
        <span className="muted">To mend</span>
        <span className="finding-fix">{findings[0]?.fix}</span>
      </p>
    </li>
  );
}

/** What the checker says of a feed, by severity and then by kind. Its headings are of level 3. */
export function Findings({ diagnostics }: { diagnostics: readonly Diagnostic[] }): ReactNode {
  if (diagnostics.length === 0) return <Notice tone="success">No problems found.</Notice>;
  return LEVELS.map(({ severity, icon: Icon, title, meaning }) => {
    const findings = diagnostics.filter((each) => each.severity === severity);
    const codes = [...new Set(findings.map(({ code }) => code))];
    return (
      codes.length > 0 && (
        <section key={severity} className={`findings findings-${severity}`}>
          <div className="row">
            <Icon aria-hidden />
            <h3>
              {title} ({codes.length})
            </h3>
            <span className="muted">{meaning}</span>
          </div>
          <ul aria-label={title}>
            {codes.map((code) => (
              <Kind key={code} findings={findings.filter((each) => each.code === code)} />
            ))}
          </ul>
        </section>
      )
    );
  });
}

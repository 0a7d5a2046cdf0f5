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
  { severity: 'info', icon: Info, title: 'Notes', meaning: 'These cause no problems.' },
];
const SHOWN_PER_GROUP = 3;

function Locations({ findings }: { findings: readonly Diagnostic[] }): ReactNode {
  return findings.map(({ line, message }, index) => (
    <p key={index} className="finding-place">
      <span className="muted">{line === null ? 'Feed' : `Line ${line}`}</span>
      <bdi>{message}</bdi>
    </p>
  ));
}

/** Every occurrence of one problem, and how to fix it. */
function FindingGroup({ findings }: { findings: readonly Diagnostic[] }): ReactNode {
  const rest = findings.slice(SHOWN_PER_GROUP);
  return (
    <li>
      <Locations findings={findings.slice(0, SHOWN_PER_GROUP)} />
      {rest.length > 0 && (
        <details>
          <summary>More of this kind</summary>
          <Locations findings={rest} />
        </details>
      )}
      <p className="finding-place">
        <span className="muted">To fix</span>
        <span className="finding-fix">{findings[0]?.fix}</span>
      </p>
    </li>
  );
}

/** A feed's problems, grouped by severity and then by code. Uses level 3 headings. */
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
              <FindingGroup key={code} findings={findings.filter((each) => each.code === code)} />
            ))}
          </ul>
        </section>
      )
    );
  });
}

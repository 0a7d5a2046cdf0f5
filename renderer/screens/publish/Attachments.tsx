import { Paperclip, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatBytes } from '#shared/format.ts';
import type { Attachment } from '#shared/publication.ts';
import { act, reportError } from '../../api/act.ts';
import { core } from '../../api/core.ts';
import { withPaths } from '../../api/files.ts';
import { IconButton } from '../../components/Button.tsx';
import { FileButton } from '../../components/forms/FileButton.tsx';

interface AttachmentsProps {
  owner: { show: string; episodeId?: string };
  kind: 'art' | 'transcript' | 'chapters';
  label: string;
  files?: readonly (Attachment | null)[];
  onAttached?: () => unknown;
}

export function Attachments({
  owner,
  kind,
  label,
  files = [],
  onAttached,
}: AttachmentsProps): ReactNode {
  const attach = (file: File): Promise<unknown> =>
    withPaths([file], ([path = '']) => core.call('publish.attach', { ...owner, kind, path })).then(
      onAttached,
      reportError,
    );
  return (
    <div className="row wrap">
      <FileButton
        icon={Paperclip}
        accept={kind === 'art' ? ['image/jpeg', 'image/png'] : undefined}
        onFiles={([file]) => attach(file)}
      >
        {label}
      </FileButton>
      {files.map(
        (file) =>
          file && (
            <span key={file.name} className="row">
              <span className="muted">
                {file.name}, {formatBytes(file.size)}
              </span>
              <IconButton
                icon={X}
                label={`Remove ${file.name}`}
                onPress={() => act('publish.detach', { ...owner, name: file.name })}
              />
            </span>
          ),
      )}
    </div>
  );
}

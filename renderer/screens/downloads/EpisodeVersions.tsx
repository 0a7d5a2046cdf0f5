import type { ReactNode } from 'react';
import type { EpisodeVersion, FetchedVersion } from '#shared/contract/downloads.ts';
import { formatBytes } from '#shared/format.ts';
import { succeeds } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Notice } from '../../components/Notice.tsx';
import { SelectField } from '../../components/forms/fields.tsx';
import { FORMAT_NAMES } from './format-names.ts';

function labelOf(version: EpisodeVersion): string {
  const { isMain, title, format, height, bitrate, length, language, content } = version;
  const parts = [
    title ?? (isMain && 'Main file'),
    content !== title && content,
    FORMAT_NAMES[format ?? ''],
    height && `${height}p`,
    bitrate && `${Math.round(bitrate / 1000)} kbit/s`,
    length && formatBytes(length),
    language,
  ];
  return parts.filter(Boolean).join(' · ') || 'Another file';
}

function Check({ check }: Pick<FetchedVersion, 'check'>): ReactNode {
  if (check === null) return null;
  const isVerified = check.status === 'verified';
  return (
    <Notice tone={isVerified ? 'success' : 'info'}>
      <strong>{isVerified ? 'Verified.' : 'Unchecked.'}</strong> {check.reason}
    </Notice>
  );
}

/** Shows nothing for the usual episode, which has one file and no hash. */
export function EpisodeVersions({ episodeId }: { episodeId: string }): ReactNode {
  const { data, input } = useQuery('downloads.versions', { episodeId });
  if (!data || input?.episodeId !== episodeId) return null;
  const { versions, chosen, preferred, fetched } = data;
  const automatic = versions.find(({ key }) => key === preferred);
  const advice =
    fetched?.version.key === (chosen ?? preferred)
      ? ''
      : ' To get the version above, delete the file and download it again.';
  return (
    <>
      {automatic && versions.length > 1 && (
        <SelectField
          key={episodeId}
          label="Version"
          value={chosen ?? ''}
          options={[
            { value: '', label: `Automatic: ${labelOf(automatic)}` },
            ...versions.map((version) => ({ value: version.key, label: labelOf(version) })),
          ]}
          hint={fetched && `Downloaded: ${labelOf(fetched.version)}.${advice}`}
          onChange={(key: string) =>
            succeeds('downloads.chooseVersion', { episodeId, key: key || null })
          }
        />
      )}
      {fetched && <Check check={fetched.check} />}
    </>
  );
}

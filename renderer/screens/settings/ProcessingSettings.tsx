import { useState, type ReactNode } from 'react';
import type { FfmpegOrigin, FfmpegStatus } from '#shared/contract/processing.ts';
import { formatBytes } from '#shared/format.ts';
import { act } from '../../api/act.ts';
import { useQuery } from '../../api/use-query.ts';
import { Button } from '../../components/Button.tsx';
import { NumberField, TextField } from '../../components/forms/fields.tsx';
import { toast } from '../../state/toasts.ts';
import type { SettingsSectionProps } from './sections.tsx';

const ORIGINS: Record<FfmpegOrigin, string> = {
  setting: 'at',
  system: 'found at',
  bundled: 'which comes with Podferry, at',
};

export function ProcessingSettings(props: SettingsSectionProps): ReactNode {
  const size = useQuery('processing.cacheSize', {});
  async function clear(): Promise<void> {
    const left = await act('processing.clearCache', {});
    if (left) toast(left.bytes > 0 ? 'Cleared all but the files in use.' : 'Cleared the cache.');
    size.reload();
  }
  return (
    <>
      <FfmpegField {...props} />
      <NumberField
        label="Cache limit in MB"
        hint="Converted episodes wait here, so that plugging in only copies. The least recently used files are deleted first."
        min={0}
        max={1_000_000}
        {...props.field('processing_cache_mb')}
      />
      <div className="row">
        <Button isDisabled={!size.data?.bytes} onPress={clear}>
          Clear the cache
        </Button>
        <span className="field-hint">
          {size.error ?? (size.data && cacheWords(size.data.bytes))}
        </span>
      </div>
    </>
  );
}

function cacheWords(bytes: number): string {
  return bytes === 0 ? 'The cache is empty.' : `The cache holds ${formatBytes(bytes)}.`;
}

function FfmpegField({ settings: { ffmpeg_path: saved }, save }: SettingsSectionProps): ReactNode {
  const [text, setText] = useState(saved ?? '');
  const { data, error } = useQuery('processing.ffmpeg', {});
  function commit(): void {
    const chosen = text.trim() || null;
    if (chosen !== saved) void save({ ffmpeg_path: chosen });
  }
  return (
    <form
      onBlur={commit}
      onSubmit={(event) => {
        event.preventDefault();
        commit();
      }}
    >
      <TextField
        code
        label="Path to ffmpeg"
        placeholder="Found automatically"
        value={text}
        onChange={setText}
        hint={foundWords(data)}
        error={error ?? (data && 'problem' in data && data.problem)}
      />
    </form>
  );
}

function foundWords(status: FfmpegStatus | undefined): string | null {
  if (!status) return 'Looking for ffmpeg…';
  if ('problem' in status) return null;
  return `Using ffmpeg ${status.version}, ${ORIGINS[status.origin]} ${status.path}`;
}

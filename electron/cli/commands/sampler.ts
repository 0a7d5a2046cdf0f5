import path from 'node:path';
import { Argument, InvalidArgumentError } from 'commander';
import { plural } from '#shared/format.ts';
import type { Edit } from '#shared/sampler/pack.ts';
import { samplerSpecs } from '#shared/sampler/specs.ts';
import { numberFrom, report, wholeNumber, type CliCommand } from '../command.ts';
import { table } from '../output.ts';
import { syncOutcome } from '../sync-output.ts';

interface ExportFlags {
  out: string;
  normalize?: boolean;
  splices?: Edit['markers'] | 'files';
  pitch?: number;
  tempo?: number;
  padNames?: boolean;
  placeholders: boolean;
  layers?: number;
  settings?: string;
}

interface CopyFlags {
  replace?: boolean;
  backup: boolean;
  dryRun?: boolean;
  banks?: string[];
  device?: string;
}

export function addSamplerCommands(program: CliCommand): void {
  const sampler = program.command('sampler').description('prepare sounds for a hardware sampler');

  sampler
    .command('devices')
    .description('list the samplers and their formats')
    .action((_options, command: CliCommand) => {
      const rows = samplerSpecs().map(({ id, name, format, unverified }) => [
        id,
        name,
        `${format.container}, ${format.sampleRate} Hz, ${format.encoding}, ${format.channels === 1 ? 'mono' : 'stereo'}`,
        unverified ? 'unverified' : '',
      ]);
      report(command, { json: samplerSpecs(), lines: table(rows) });
    });

  sampler
    .command('export')
    .description('convert sounds into the free slots of a folder; overwrites nothing')
    .addArgument(new Argument('<device>').choices(samplerSpecs().map(({ id }) => id)))
    .argument('<file or folder...>')
    .requiredOption('--out <folder>')
    .option('--normalize', 'level each sound: by loudness, or a short one by its peak')
    .option(
      '--splices <mode>',
      "none (a source's own cue points stay), files, grid:SECONDS or transients",
      parseSplices,
    )
    .option('--pitch <semitones>', 'from -24 to 24; the length stays', numberFrom(-24, 24))
    .option('--tempo <factor>', 'from 0.25 to 4; the pitch stays', numberFrom(0.25, 4))
    .option('--pad-names', 'Radio Music: 00.raw, so that the files play in order')
    .option('--no-placeholders', 'Radio Music: leave empty banks empty')
    .option('--settings <name>', 'Radio Music: default, oneshots, immediate or one of your own')
    .option('--layers <n>', 'Rample: samples a voice', wholeNumber(1, 12))
    .libraryAction(async ({ call }, device: string, sources: string[], flags: ExportFlags) => {
      const { out, normalize, splices, pitch, tempo, ...options } = flags;
      const result = await call('sampler.exportFiles', {
        device,
        paths: sources.map((source) => path.resolve(source)),
        out: path.resolve(out),
        edit: {
          normalize,
          semitones: pitch,
          tempo,
          markers: splices === 'files' ? undefined : splices,
        },
        options: { ...options, join: splices === 'files' },
      });
      return {
        json: result,
        lines: [
          ...table(result.files.map((file) => [file.path, file.source])),
          `Wrote ${plural(result.files.length, 'file')} to ${result.folder}.`,
        ],
        warnings: result.warnings,
        errors: result.errors.map(({ source, message }) => `${source}: ${message}`),
      };
    });

  sampler
    .command('copy')
    .description("copy an exported folder to a sampler's card")
    .argument('<folder>')
    .argument('<card>')
    .option('--replace', 'mirror the folder, after backing the card up')
    .option('--no-backup')
    .option('--dry-run', 'show the plan and write nothing')
    .option('--banks <names>', 'only these banks or kits, with commas', (names) =>
      names.split(',').map((name) => name.trim()),
    )
    .option('--device <id>', "the sampler, where the folder's names do not tell")
    .libraryAction(
      async (
        { call },
        folder: string,
        card: string,
        { dryRun, banks, device, ...flags }: CopyFlags,
      ) => {
        const request = {
          ...flags,
          source: { folder: path.resolve(folder), device },
          card: path.resolve(card),
          groups: banks,
        };
        if (dryRun) return syncOutcome(await call('cards.plan', request), { backup: null });
        const { backup, ...result } = await call('cards.apply', request);
        return syncOutcome(result, { backup });
      },
    );
}

function parseSplices(text: string): ExportFlags['splices'] {
  if (text === 'files') return text;
  if (text === 'none' || text === 'transients') return { mode: text === 'none' ? 'source' : text };
  if (text.startsWith('grid:'))
    return { mode: 'grid', seconds: numberFrom(0.01, 3600)(text.slice('grid:'.length)) };
  throw new InvalidArgumentError('Give none, files, grid:SECONDS or transients.');
}

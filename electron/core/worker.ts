import modules from 'node:module';
import { parentPort } from 'node:worker_threads';
import type { Result } from '#shared/errors.ts';
import { toFailure } from './platform/failure.ts';

/** Each task takes one value that can be cloned, and its code loads on first use. */
const TASKS = {
  fingerprint: async () => (await import('./platform/files/fingerprint.ts')).fingerprintFile,
  readMany: async () => (await import('./platform/files/read-many.ts')).readMany,
  audioDigest: async () => (await import('./platform/media/audio-digest.ts')).audioDigest,
  mediaExtension: async () => (await import('./platform/media/media-type.ts')).mediaExtension,
  looksCutOff: async () => (await import('./platform/media/cut-off.ts')).looksCutOff,
  checkHash: async () => (await import('./features/downloads/integrity/sri.ts')).checkHash,
  checkSignature: async () =>
    (await import('./features/downloads/integrity/pgp.ts')).checkSignature,
  readPublicKeys: async () =>
    (await import('./features/downloads/integrity/pgp.ts')).readPublicKeys,
  readTags: async () => (await import('./platform/media/read-tags.ts')).readTags,
  countSeconds: async () => (await import('./platform/media/mpeg/count-frames.ts')).countSeconds,
  correctedHeader: async () =>
    (await import('./platform/media/mpeg/corrected-header.ts')).correctedHeader,
  envelopeOf: async () => (await import('./platform/media/loudness.ts')).envelopeOf,
  probeFile: async () => (await import('./platform/media/probe.ts')).probeFile,
  readFileChapters: async () =>
    (await import('./platform/media/chapters/embedded.ts')).readFileChapters,
  commonTags: async () => (await import('./platform/media/probe.ts')).commonTags,
  writeTags: async () => (await import('./platform/media/id3/write-tags.ts')).writeTags,
  writeContainerTags: async () =>
    (await import('./platform/media/containers/write-tags.ts')).writeContainerTags,
  toJpeg: async () => (await import('./platform/media/pictures/to-jpeg.ts')).toJpeg,
  speakEnglish: async () => (await import('./features/speech/flite.ts')).speakEnglish,
  fingerprintSamples: async () =>
    (await import('./features/repeats/matching/fingerprint.ts')).fingerprintSamples,
  findRepeats: async () =>
    (await import('./features/repeats/matching/find-repeats.ts')).findRepeats,
  reducePeaks: async () => (await import('./extras/sampler/peaks/reduce.ts')).reducePeaks,
  readTranscript: async () => (await import('./formats/transcripts/read.ts')).readTranscript,
  readFeedTerms: async () => (await import('./extras/value/splits/feed-terms.ts')).readFeedTerms,
  readPageLinks: async () => (await import('./formats/pages/page-links.ts')).readPageLinks,
  prepareFeed: async () =>
    (await import('./features/library/refresh/prepare-feed.ts')).readAndPrepare,
  prepareItems: async () =>
    (await import('./features/library/refresh/prepare-feed.ts')).prepareFeed,
  readOtherLibrary: async () =>
    (await import('./features/imports/read-library.ts')).readOtherLibrary,
  analyseSound: async () => (await import('./extras/sampler/render/tasks.ts')).analyseSound,
  writeSound: async () => (await import('./extras/sampler/render/tasks.ts')).writeSound,
  convertFeeds: async () => (await import('./formats/feeds/convert-feeds.ts')).convertFeeds,
  summariseFeed: async () =>
    (await import('./extras/crawl/destinations/feed-summary.ts')).summariseFeed,
  renderShow: async () => (await import('./extras/publish/site/render.ts')).renderShow,
  showFromFeed: async () => (await import('./extras/publish/from-feed.ts')).showFromFeed,
  inspectFeed: async () => (await import('./formats/feeds/inspect-feed.ts')).inspectFeed,
};

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;
export type TaskInput<Name extends TaskName> = Parameters<Task<Name>>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;

const used = new Set<Request>();

/** The request `load` only fetches the code of the task that is its input. */
type Request = TaskName | 'load';

async function perform(task: Request, input: never): Promise<Result<unknown>> {
  try {
    const run = await TASKS[task === 'load' ? (input as TaskName) : task]();
    return { ok: true, value: task === 'load' ? null : await run(input) };
  } catch (error) {
    return { ok: false, error: toFailure(error) };
  }
}

parentPort?.on('message', ({ task, input }: { task: Request; input: never }) => {
  void perform(task, input).then((result) => {
    // A thread that is terminated would save none of the code that it has compiled.
    if (process.env.NODE_COMPILE_CACHE && !used.has(task)) modules.flushCompileCache();
    used.add(task);
    parentPort?.postMessage(result);
  });
});

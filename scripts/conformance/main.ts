import { FEEDPARSER_DIFFERENCES, PODCASTPARSER_DIFFERENCES } from './differences.ts';
import { feedparserCases } from './feedparser.ts';
import { chapterCases, transcriptCases } from './listening.ts';
import { opmlCases } from './opml.ts';
import { podcastparserCases } from './podcastparser.ts';
import { realFeedCases, rewrittenFeedCases } from './real-feeds.ts';
import { report } from './score.ts';

const [corpus] = process.argv.slice(2);
if (corpus === undefined) {
  console.error('Usage: npm run conformance -- <corpus folder>');
  process.exit(2);
}

const results = [
  report('Real feeds', realFeedCases(corpus)),
  report('OPML files', await opmlCases(corpus)),
  report('Real feeds through RSS 2.0', rewrittenFeedCases(corpus, 'rss2.0')),
  report('Real feeds through Atom 1.0', rewrittenFeedCases(corpus, 'atom1.0')),
  report('Transcripts', transcriptCases(corpus)),
  report('Chapters', await chapterCases(corpus)),
  report('podcastparser', podcastparserCases(corpus), PODCASTPARSER_DIFFERENCES),
  report('feedparser', feedparserCases(corpus), FEEDPARSER_DIFFERENCES),
];
process.exitCode = results.every(Boolean) ? 0 : 1;

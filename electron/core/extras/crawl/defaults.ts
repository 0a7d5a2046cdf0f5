/** In a file of their own, so that the command line can show them without loading the crawler. */
export const CRAWL_DEFAULTS = {
  concurrency: 5,
  hostDelayMs: 1500,
  feedTimeout: 60,
  slowAfter: 30,
};

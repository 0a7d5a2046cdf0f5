/** Apart from the crawler's code, so that the command line can name them without loading it. */
export const CRAWL_DEFAULTS = {
  concurrency: 5,
  hostDelayMs: 1500,
  feedTimeout: 60,
  slowAfter: 30,
};

import { CommanderError } from 'commander';
import { systemCode, toFailure } from '../core/platform/failure.ts';
import { hideLogin } from '../core/platform/text/url-login.ts';
import { VERSION } from '../core/platform/version.ts';
import { CliCommand } from './command.ts';
import { addCrawlCommands } from './commands/crawl.ts';
import { addDeviceCommands } from './commands/devices.ts';
import { addEpisodeCommands } from './commands/episodes.ts';
import { addFeedCommands } from './commands/feed.ts';
import { addFolderCommand } from './commands/folder.ts';
import { addImportCommands } from './commands/imports.ts';
import { addPlaylistCommands } from './commands/playlists.ts';
import { addPodpingCommands } from './commands/podping.ts';
import { addProfileCommands } from './commands/profiles.ts';
import { addPublishCommands } from './commands/publish.ts';
import { addSamplerCommands } from './commands/sampler.ts';
import { addServeCommand } from './commands/serve.ts';
import { addShowCommands } from './commands/shows.ts';
import { addUpkeepCommands } from './commands/upkeep.ts';
import { addValueCommands } from './commands/value.ts';
import { EXIT, printFailure } from './output.ts';

/** Commander quotes the argument that it cannot use, which may be a login. */
function withoutSecrets(message: string): string {
  return process.argv
    .reduce((text, word) => text.replaceAll(word, () => hideLogin(word)), message)
    .replace(/(?<='--header [^']*' argument )'.*' (?=is invalid)/s, '');
}

const program = new CliCommand('podferry')
  .description('Subscribes to podcasts, downloads them and syncs them to plain players.')
  .version(VERSION)
  .option('--home <folder>', 'the library to use (or set PODFERRY_HOME)')
  .option('--json', 'print one JSON value')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (message, write) => write(withoutSecrets(message)) })
  .exitOverride();

addShowCommands(program);
addEpisodeCommands(program);
addPlaylistCommands(program);
addUpkeepCommands(program);
addFolderCommand(program);
addImportCommands(program);
addFeedCommands(program);
addCrawlCommands(program);
addDeviceCommands(program);
addProfileCommands(program);
addSamplerCommands(program);
addPublishCommands(program);
addPodpingCommands(program);
addValueCommands(program);
addServeCommand(program);

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) => {
  if (systemCode(error) !== 'EPIPE') throw error;
});

program.parseAsync().catch((error: unknown) => {
  const asJson = process.argv.includes('--json');
  if (!(error instanceof CommanderError)) {
    printFailure(toFailure(error), asJson);
  } else if (error.exitCode !== EXIT.success) {
    // Commander has told people already, on standard error.
    const message =
      error.code === 'commander.help' ? 'Name a command.' : withoutSecrets(error.message);
    if (asJson)
      printFailure({ code: 'invalid-input', message: message.replace(/^error: /, '') }, true);
    process.exitCode = EXIT.usage;
  }
});

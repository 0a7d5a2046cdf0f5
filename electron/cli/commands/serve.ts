import type { Command } from 'commander';
import { homeOf, onInterrupt, wantsJson, wholeNumber } from '../command.ts';
import { INTERFACE_FOLDER, nodeHost } from '../node-host.ts';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the interface to a browser on this machine')
    .option('--port <n>', 'the port; by default any free one', wholeNumber(0, 65_535))
    .option('--demo', 'open the demo library')
    .action(async ({ port = 0, demo }: { port?: number; demo?: boolean }, command: Command) => {
      const { openSession } = await import('../../core/session.ts');
      const { startWebServer } = await import('../../web/server.ts');
      const session = await openSession({
        home: homeOf(command),
        host: nodeHost,
        interfaceFolder: INTERFACE_FOLDER,
        demo,
      });
      try {
        const server = await startWebServer(session, port);
        const interrupted = new Promise<void>((resolve) => onInterrupt(resolve));
        // On one line even as JSON: scripts read the first line for the URL.
        const { url } = server;
        console.log(wantsJson(command) ? JSON.stringify({ url }) : `Podferry is at ${url}`);
        await interrupted;
        await server.close();
      } finally {
        await session.close();
      }
    });
}

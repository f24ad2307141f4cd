import type { Command } from 'commander';
import { toNumber } from '../arguments.ts';
import { pluginOption } from '../catalogue.ts';
import type { ServerSettings } from '../server/server.ts';

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve the HTTP API and the dashboard to this machine')
    .option('--port <port>', '0 takes any free one', toNumber, 8080)
    .option('--jobs <count>', 'how many jobs run at once', toNumber, 1)
    .option('--api <url>', 'sign requests and pass them on to a deployed API, in place of solving here')
    .addOption(pluginOption())
    .action(async (settings: ServerSettings) => {
      const server = await (await import('../server/server.ts')).startServer(settings);
      const stopped = new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop));
      console.log(`Lotfan is at ${server.url}`);
      await stopped;
      console.error(settings.api ? '\nStopping.' : '\nStopping. Unfinished jobs go on at the next start.');
      await server.close();
    });
}

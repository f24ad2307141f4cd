import type { Command } from 'commander';
import { describeKinds } from '../../shared/instances/describe.ts';
import { catalogueWith, type PluginFlag, pluginOption } from '../catalogue.ts';

export function addKinds(program: Command): void {
  program
    .command('kinds')
    .description('list the kinds of problem, with their methods and settings')
    .option('--json', 'print the list as JSON')
    .addOption(pluginOption())
    .action(async ({ json, plugin }: PluginFlag & { json?: boolean }) => {
      const kinds = describeKinds(await (await catalogueWith(plugin)).all());
      if (json) return console.log(JSON.stringify(kinds));
      for (const { name, summary, methodDetails } of kinds) {
        console.log(`${name}: ${summary}`);
        for (const method of methodDetails) {
          console.log(`  ${method.name.padEnd(20)} ${method.summary}`);
          for (const [setting, about] of Object.entries(method.settings))
            console.log(`      --set ${setting}: ${about}`);
        }
      }
    });
}

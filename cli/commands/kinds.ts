import type { Command } from 'commander';
import { describeKinds } from '../../shared/problems/describe.ts';

export function addKinds(program: Command): void {
  program
    .command('kinds')
    .description('list the kinds of problem, with their methods and settings')
    .option('--json', 'print the list as JSON')
    .action(({ json }: { json?: boolean }) => {
      if (json) return console.log(JSON.stringify(describeKinds()));
      for (const { name, summary, methodDetails } of describeKinds()) {
        console.log(`${name}: ${summary}`);
        for (const method of methodDetails) {
          console.log(`  ${method.name.padEnd(20)} ${method.summary}`);
          for (const [setting, about] of Object.entries(method.settings))
            console.log(`      --set ${setting}: ${about}`);
        }
      }
    });
}

import { type Command, InvalidArgumentError } from 'commander';
import type { ProjectFlags } from '../bench/project.ts';
import { pluginOption } from '../catalogue.ts';

function toCount(text: string): number {
  if (!/^\s*[1-9]\d*\s*$/.test(text)) throw new InvalidArgumentError('Expected a whole number from 1.');
  return Number(text);
}

function toWorkers(text: string): number[] {
  const counts = text.split(',').map(toCount);
  if (counts.some((count) => count > 1000)) throw new InvalidArgumentError('A job has at most 1000 workers.');
  return counts;
}

export function addProject(program: Command): void {
  program
    .command('project')
    .description("project a local job's time and cost in the cloud, by simulating it again")
    .argument('<job>', 'the id of a finished job')
    .option('--workers <counts>', 'separated by commas', toWorkers, [8, 64, 256])
    .option('--pieces <count>', 'has no effect: the simulated method cuts its own rounds', toCount)
    .option('--warm', 'all workers are running already: no ramp-up and no cold starts')
    .option('--check <job...>', 'real runs of the same solve with other workers, to hold the simulation against')
    .option('--json', 'print JSON')
    .addOption(pluginOption())
    .action(async (job: string, flags: ProjectFlags) => (await import('../bench/project.ts')).project(job, flags));
}

import { type Command, Option } from 'commander';
import { toNumber } from '../arguments.ts';
import type { BenchFlags } from '../bench/run.ts';
import { pluginOption } from '../catalogue.ts';

export function addBench(program: Command): void {
  program
    .command('bench')
    .description('run instances × methods × seeds, and compare the methods')
    .argument('<suite...>', 'a suite in JSON, or a folder of them')
    .option('--root <folder>', 'what $root stands for in a suite (default: LOTFAN_INSTANCES)')
    .option('--api <url>', 'run the jobs there')
    .option('--concurrency <count>', 'how many jobs run at once', toNumber)
    .option('--max-dollars <amount>', 'the most to spend in the cloud', toNumber)
    .option('--dry-run', 'only estimate')
    .option('--report-only', 'report the results that there are, and run nothing')
    .option('--fresh', 'run everything again')
    .addOption(
      new Option('--adopt', 'use finished local jobs with the same instance and options').conflicts(['api', 'fresh']),
    )
    .option('--out <folder>', 'write CSV, Markdown, HTML and benchmark.json there')
    .option('--update <page>', "put the summary between the suite's markers in a Markdown page")
    .option('--baseline <folder>', 'an earlier --out; exit with 1 on a regression')
    .option('--tolerance <fraction>', 'how much worse than the baseline an objective may be', toNumber, 0.005)
    .option('--json', 'print the benchmark as JSON')
    .addOption(pluginOption())
    .action(async (suites: string[], flags: BenchFlags) => (await import('../bench/run.ts')).runSuites(suites, flags));
}

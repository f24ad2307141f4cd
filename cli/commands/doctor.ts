import type { Command } from 'commander';
import type { DoctorFlags } from '../remote/doctor.ts';

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('try a deployed stack from end to end, as its first user would')
    .requiredOption('--api <url>', 'as "lotfan deploy" printed it')
    .option('--json', 'print JSON')
    .action(async (flags: DoctorFlags) => (await import('../remote/doctor.ts')).doctor(flags));
}

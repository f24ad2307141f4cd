import { toFailure } from '../../shared/support/errors.ts';
import { now } from '../../shared/support/time.ts';
import { exitCodes } from '../exit-codes.ts';
import { Checkup, type Figures } from './checkup.ts';
import { connect } from './connect.ts';

export interface DoctorFlags {
  api: string;
  json?: boolean;
}

interface StepReport extends Figures {
  step: string;
  outcome: 'ok' | 'failed' | 'skipped';
  seconds: number;
  message: string;
  advice?: string;
}

export async function doctor({ api, json }: DoctorFlags): Promise<void> {
  const checkup = new Checkup(connect(api));
  const reports: StepReport[] = [];
  for (const { step, needs, advice, run } of checkup.steps) {
    const started = now();
    const blocker = reports.find((report) => needs.includes(report.step) && report.outcome !== 'ok');
    const found = blocker
      ? { outcome: 'skipped' as const, message: `it needs the step "${blocker.step}"` }
      : await run().then(
          (finding) => ({ outcome: 'ok' as const, ...finding }),
          (error) => ({
            outcome: 'failed' as const,
            message: toFailure(error).message,
            advice: error.advice ?? advice,
          }),
        );
    const report: StepReport = { step, seconds: now() - started, ...found };
    reports.push(report);
    if (json) continue;
    console.log(`${report.outcome.padEnd(8)}${step.padEnd(8)}${report.message}`);
    if (report.advice) console.log(`${''.padEnd(16)}${report.advice}`);
  }
  await checkup.cleanUp();
  const isHealthy = reports.every(({ outcome }) => outcome !== 'failed');
  console.log(json ? JSON.stringify({ healthy: isHealthy, steps: reports }) : isHealthy ? '\nThe stack works.' : '');
  if (!isHealthy) process.exitCode = exitCodes.failure;
}

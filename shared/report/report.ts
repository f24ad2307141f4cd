import type { ProgressEvent, Result } from '../jobs/record.ts';
import type { Instance } from '../problems/instance.ts';
import { pictureSection } from './charts.ts';
import { heading, page } from './page.ts';

export interface ReportData {
  /** The job's name, usually that of its file. */
  name: string;
  instance: Instance;
  result: Result;
  events: ProgressEvent[];
}

/** A job's report as one self-contained page. */
export function renderReport({ name, result }: ReportData): string {
  const bars = Object.entries(result.breakdown).map(([name, value]) => ({ name, value }));
  return page(name, [
    heading(result.kind, name, result.status),
    pictureSection({ type: 'bars', title: 'Cost by cause', bars }),
  ]);
}

import { inbox, outbox } from '../functions/aws/deployment.ts';
import type { BucketAccess } from './solver-function.ts';

const [records, jobs, index, open] = ['records/', 'jobs/', 'index/', 'open/'];
const [scratch, instances, benchmarks] = ['scratch/', 'instances/', 'benchmarks/'];
/** Every function but the worker starts and ends jobs, its own or a benchmark's. */
const desk = {
  // Ending a job whose orchestrator died means taking in what its workers left in scratch.
  read: [records, jobs, open, benchmarks, scratch],
  write: [records, jobs, open, benchmarks, index],
  delete: [open, benchmarks, scratch],
};

/** What each function may do in the bucket. A conditional write needs to read as well. */
export const bucketAccess = {
  api: {
    read: [...desk.read, instances],
    write: [...desk.write, instances],
    delete: [...desk.delete, records, jobs, index, instances],
  },
  intake: {
    read: [...desk.read, inbox, outbox],
    write: [...desk.write, outbox],
    delete: [...desk.delete, outbox],
  },
  orchestrator: {
    read: [...desk.read, instances, inbox, outbox],
    write: [...desk.write, outbox, scratch],
    delete: desk.delete,
  },
  worker: {
    read: [records, jobs, scratch],
    write: [scratch],
  },
} satisfies Record<string, BucketAccess>;

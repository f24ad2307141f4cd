import { inbox, outbox } from '../functions/aws/deployment.ts';
import type { BucketAccess } from './solver-function.ts';

const [records, jobs, index, open] = ['records/', 'jobs/', 'index/', 'open/'];
const [scratch, instances] = ['scratch/', 'instances/'];
/** What submitting a job writes. */
const submission = [records, jobs, index, open];

/** What each function may do in the bucket. A conditional write needs to read as well. */
export const bucketAccess = {
  api: {
    read: [records, jobs, instances],
    write: [...submission, instances],
    delete: [...submission, scratch],
  },
  intake: {
    read: [records, jobs, open, inbox, outbox],
    write: [...submission, outbox],
    delete: [open, outbox],
  },
  orchestrator: {
    read: [records, jobs, scratch, instances, inbox, outbox],
    write: [records, jobs, open, scratch, outbox],
    delete: [open, scratch],
  },
  worker: {
    read: [records, jobs, scratch],
    write: [scratch],
  },
} satisfies Record<string, BucketAccess>;

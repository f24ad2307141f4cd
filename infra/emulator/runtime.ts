// One execution environment: loads a function's bundle, and answers the emulator's invocations one at a time.
import { randomUUID } from 'node:crypto';
import { pathToFileURL } from 'node:url';

export interface Invocation {
  event: unknown;
  /** Milliseconds since 1970. */
  deadline: number;
}

export type Outcome = { response: unknown } | { error: string };

const [file, exported] = (process.env._HANDLER ?? '').split('.');
const loading = import(pathToFileURL(`${file}.js`).href);

process.on('disconnect', () => process.exit());
process.on('message', async ({ event, deadline }: Invocation) => {
  const context = {
    awsRequestId: randomUUID(),
    functionName: process.env.AWS_LAMBDA_FUNCTION_NAME,
    memoryLimitInMB: process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE,
    getRemainingTimeInMillis: () => deadline - Date.now(),
  };
  try {
    process.send?.({ response: await (await loading)[exported](event, context) } satisfies Outcome);
  } catch (error) {
    process.send?.({ error: String(error) } satisfies Outcome);
  }
});

// npm run cloud:local
import { once } from 'node:events';
import { Command } from 'commander';
import { toNumber } from '../../cli/arguments.ts';
import { startCloud } from './cloud.ts';
import { credentials } from './storage.ts';
import { region } from './template.ts';

const { port, storagePort, concurrency } = new Command('npm run cloud:local --')
  .option('--port <port>', 'of the API', toNumber, 4580)
  .option('--storage-port <port>', 'of S3 and SQS', toNumber, 4581)
  .option('--concurrency <count>', "the account's limit on functions that run at once", toNumber, 10)
  .parse()
  .opts<Record<string, number>>();

const cloud = await startCloud({
  assembly: 'cdk.out',
  apiPort: port,
  storagePort,
  concurrency,
  onLog: ({ entry, process, text }) => text.startsWith('{"_aws"') || console.error(`${entry} ${process} ${text}`),
  onCall: ({ role, action, resource, allowed }) => allowed || console.error(`denied ${role}: ${action} ${resource}`),
}).catch((error: Error) => {
  console.error(`error: ${error.message}`);
  process.exit(1);
});

console.log(`API     ${cloud.url}
Bucket  ${cloud.bucket}

export AWS_ENDPOINT_URL=${cloud.storage.endpoint} AWS_REGION=${region}
export AWS_ACCESS_KEY_ID=${credentials.accessKeyId} AWS_SECRET_ACCESS_KEY=${credentials.secretAccessKey}

Everything is kept in memory, until Ctrl-C.`);
await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
await cloud.close();

import { randomUUID } from 'node:crypto';
import {
  DeleteMessageBatchCommand,
  ReceiveMessageCommand,
  SendMessageBatchCommand,
  type SQSClient,
} from '@aws-sdk/client-sqs';
import { decode, encode } from '../../shared/jobs/codec.ts';
import { formatVersion, load, save } from '../../shared/jobs/objects.ts';
import type { PolledQueue } from '../../shared/jobs/services.ts';
import type { Store } from '../../shared/jobs/store.ts';
import { clamp } from '../../shared/support/arrays.ts';
import { attempts, backOff } from './retry.ts';

const entriesPerBatch = 10;
/** A long poll is silent, and must end before the client takes its connection for dead. */
const longestPoll = 4;
/** Well inside the time for which a received message is hidden. */
const millisecondsToFillBatch = 500;
/** SQS takes 1 MiB in a message or a whole batch. The rest is room for the trace header. */
const bytesPerBatch = 1_000_000;

/** Stands in for a message that is too large for SQS. Its object expires with the rest of `scratch/`. */
interface Pointer {
  storedAt: string;
}

function batchesOf(bodies: string[]): string[][] {
  const batches: string[][] = [];
  let room = 0;
  for (const body of bodies) {
    const size = Buffer.byteLength(body);
    if (size > room || batches.at(-1)?.length === entriesPerBatch) {
      batches.push([]);
      room = bytesPerBatch;
    }
    batches.at(-1)?.push(body);
    room -= size;
  }
  return batches;
}

export class SqsQueue<Message extends object> implements PolledQueue<Message> {
  private readonly receipts: (string | undefined)[] = [];

  constructor(
    private readonly client: SQSClient,
    private readonly url: string,
    private readonly store: Store,
  ) {}

  async send(messages: Message[], delaySeconds?: number): Promise<void> {
    const bodies = await Promise.all(messages.map((message) => this.bodyOf(message)));
    await Promise.all(batchesOf(bodies).map((batch) => this.sendBatch(batch, delaySeconds)));
  }

  async receive(most: number, seconds: number, abortSignal: AbortSignal): Promise<Message[]> {
    const { client, url: QueueUrl } = this;
    const wait = { MaxNumberOfMessages: most, WaitTimeSeconds: clamp(Math.round(seconds), 1, longestPoll) };
    const { Messages = [] } = await client
      .send(new ReceiveMessageCommand({ QueueUrl, ...wait }), { abortSignal })
      .catch((error) => (abortSignal.aborted ? { Messages: [] } : Promise.reject(error)));
    this.deleteLater(
      Messages.map(({ ReceiptHandle }) => ReceiptHandle),
      most > 1,
    );
    const opened = await Promise.all(Messages.map(({ Body = '' }) => openMessage<Message>(Body, this.store)));
    return opened.filter((message) => message !== undefined);
  }

  /** Nobody waits for this. Should it fail, the messages come again, which does no harm. */
  private deleteLater(receipts: (string | undefined)[], mayWaitForMore: boolean): void {
    this.receipts.push(...receipts);
    while (this.receipts.length >= (mayWaitForMore ? entriesPerBatch : 1)) {
      const batch = this.receipts.splice(0, entriesPerBatch);
      const Entries = batch.map((ReceiptHandle, index) => ({ Id: String(index), ReceiptHandle }));
      this.client.send(new DeleteMessageBatchCommand({ QueueUrl: this.url, Entries })).catch(() => {});
    }
    if (receipts.length > 0 && this.receipts.length > 0 && this.receipts.length <= receipts.length) {
      setTimeout(() => this.deleteLater([], false), millisecondsToFillBatch).unref();
    }
  }

  private async bodyOf(message: Message | Pointer): Promise<string> {
    // SQS takes only the characters of XML. JSON escapes the others, apart from those at the top of Unicode.
    const body = encode({ formatVersion, ...message }).replace(
      /[\ud800-\udfff\ufffe\uffff]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16)}`,
    );
    if (Buffer.byteLength(body) <= bytesPerBatch) return body;
    const storedAt = `scratch/messages/${randomUUID()}.json`;
    await save(this.store, storedAt, message);
    return this.bodyOf({ storedAt });
  }

  /** A reply of 200 can still list entries that failed. */
  private async sendBatch(bodies: string[], DelaySeconds?: number): Promise<void> {
    let Entries = bodies.map((MessageBody, index) => ({ Id: String(index), MessageBody, DelaySeconds }));
    for (let attempt = 1; ; attempt++) {
      const { Failed = [] } = await this.client.send(new SendMessageBatchCommand({ QueueUrl: this.url, Entries }));
      if (Failed.length === 0) return;
      const fatal = Failed.find(({ SenderFault }) => SenderFault || attempt === attempts);
      if (fatal) throw new Error(`SQS refused a message: ${fatal.Message ?? fatal.Code}`);
      Entries = Entries.filter(({ Id }) => Failed.some((failed) => failed.Id === Id));
      await backOff(attempt);
    }
  }
}

/** The message in a body that came from SQS. Undefined if it waited in the store and has expired there. */
export async function openMessage<Message extends object>(body: string, store: Store): Promise<Message | undefined> {
  const message = decode<Message | Pointer>(body);
  return 'storedAt' in message ? load<Message>(store, message.storedAt) : message;
}

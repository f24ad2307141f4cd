import { randomUUID } from 'node:crypto';
import {
  DeleteObjectsCommand,
  GetObjectCommand,
  HeadObjectCommand,
  type HeadObjectOutput,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
  S3ServiceException,
} from '@aws-sdk/client-s3';
import type { Condition, Page, Store, Stored } from '../../shared/jobs/store.ts';
import { attempts, backOff } from './retry.ts';

const keysPerRequest = 1000;
const contentTypes: Record<string, string> = { json: 'application/json', html: 'text/html; charset=utf-8' };

/** A missing bucket is a 404 too, and must not pass for an empty one. */
function isMissingKey(error: unknown): boolean {
  return error instanceof S3ServiceException && ['NoSuchKey', 'NotFound'].includes(error.name);
}

function unlessMissing(error: unknown): undefined {
  if (isMissingKey(error)) return undefined;
  throw error;
}

/** A store in a bucket. Versions are ETags. Without `s3:ListBucket`, S3 answers 403 for a missing key. */
export class S3Store implements Store {
  constructor(
    private readonly client: S3Client,
    private readonly bucket: string,
  ) {}

  async get(key: string): Promise<Stored | undefined> {
    const found = await this.client.send(new GetObjectCommand(this.at(key))).catch(unlessMissing);
    return found?.Body && { body: await found.Body.transformToByteArray(), version: found.ETag ?? '' };
  }

  async put(key: string, body: Uint8Array, condition?: Condition): Promise<boolean> {
    const write = randomUUID();
    const request = {
      ...this.at(key),
      Body: body,
      ContentType: contentTypes[key.slice(key.lastIndexOf('.') + 1)],
      Metadata: { write },
      ...(condition === 'absent' ? { IfNoneMatch: '*' } : { IfMatch: condition?.version }),
    };
    for (let attempt = 1; ; attempt++) {
      try {
        await this.client.send(new PutObjectCommand(request));
        return true;
      } catch (error) {
        if (!condition || !(error instanceof S3ServiceException)) throw error;
        if (isMissingKey(error)) return false;
        const { httpStatusCode, attempts: sent = 1 } = error.$metadata;
        // After a lost response the SDK sends the write again, and that copy is refused because of the first.
        if (httpStatusCode === 412)
          return (sent > 1 || attempt > 1) && (await this.head(key))?.Metadata?.write === write;
        // 409 says that another write was under way, but not whether it won.
        if (httpStatusCode !== 409 || attempt === attempts) throw error;
        await backOff(attempt);
      }
    }
  }

  async list(prefix: string, { after, limit = Infinity }: Page = {}): Promise<string[]> {
    const keys: string[] = [];
    const request = { Bucket: this.bucket, Prefix: prefix, StartAfter: after };
    let ContinuationToken: string | undefined;
    do {
      const MaxKeys = Math.min(keysPerRequest, limit - keys.length);
      const page = await this.client.send(new ListObjectsV2Command({ ...request, MaxKeys, ContinuationToken }));
      keys.push(...(page.Contents ?? []).map(({ Key }) => Key ?? ''));
      ContinuationToken = page.NextContinuationToken;
    } while (ContinuationToken && keys.length < limit);
    return keys;
  }

  async size(key: string): Promise<number | undefined> {
    return (await this.head(key))?.ContentLength;
  }

  async delete(keys: string[]): Promise<void> {
    for (let start = 0; start < keys.length; start += keysPerRequest) {
      let left = keys.slice(start, start + keysPerRequest);
      for (let attempt = 1; ; attempt++) {
        const Delete = { Objects: left.map((Key) => ({ Key })), Quiet: true };
        const { Errors = [] } = await this.client.send(new DeleteObjectsCommand({ Bucket: this.bucket, Delete }));
        if (Errors.length === 0) break;
        const fatal = Errors.find(({ Code }) => Code === 'AccessDenied' || attempt === attempts);
        if (fatal) throw new Error(`S3 did not delete ${fatal.Key}: ${fatal.Code}`);
        left = Errors.map(({ Key }) => Key ?? '');
        await backOff(attempt);
      }
    }
  }

  private head(key: string): Promise<HeadObjectOutput | undefined> {
    return this.client.send(new HeadObjectCommand(this.at(key))).catch(unlessMissing);
  }

  private at(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: key };
  }
}

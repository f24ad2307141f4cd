import { GetObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { handle } from 'hono/aws-lambda';
import { createApi } from '../shared/api/app.ts';
import { deployment, desk, s3 } from './aws/platform.ts';
import { count, logger, observed } from './aws/telemetry.ts';

const Bucket = deployment.bucket;

const app = createApi({
  ...desk,
  place: { bucket: Bucket, region: process.env.AWS_REGION },
  links: {
    upload: (Key, expiresIn) => getSignedUrl(s3, new PutObjectCommand({ Bucket, Key }), { expiresIn }),
    download: (Key, expiresIn) => getSignedUrl(s3, new GetObjectCommand({ Bucket, Key }), { expiresIn }),
  },
  onError(error) {
    logger.error('request failed', { error });
    count('FailedRequests');
  },
});

export const handler = observed(handle(app));

import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { createRoute, z } from '@hono/zod-openapi';
import { keys } from '../jobs/objects.ts';
import { InputError } from '../support/errors.ts';
import { json, problems } from './problem.ts';
import { type Api, type ApiServices, linkSeconds } from './services.ts';

/** One step of a path, which no store reads as anything else. */
function isPlainName(name: string): boolean {
  return !/[\\/\p{Cc}\p{Cs}]|^\.{0,2}$/u.test(name) && Buffer.byteLength(name) <= 255;
}

/** Clients may name uploads, and nothing else in the store. */
export function checkInstanceKey(key: string): string {
  if (key.startsWith(keys.instances) && key.split('/').every(isPlainName) && Buffer.byteLength(key) <= 1024) return key;
  throw new InputError(`${JSON.stringify(key)} is not the key of a file under ${keys.instances}`);
}

const requestSchema = z.strictObject({
  name: z
    .string()
    .refine(isPlainName, 'expected a file name without folders')
    .optional()
    .describe("the file's name, whose ending may tell its format"),
  beside: z.string().optional().describe('the key of an earlier upload, for an instance that comes in several files'),
});

const linkSchema = z.object({
  key: z.string().describe('names the instance in POST /jobs'),
  url: z.string().describe('PUT the file here, without credentials'),
  expiresAt: z.iso.datetime(),
});

export function addInstanceRoutes(app: Api, { links }: ApiServices): void {
  app.openapi(
    createRoute({
      method: 'post',
      path: '/instances',
      summary: 'Get a link to upload a file to',
      request: { body: json(requestSchema, 'What will be uploaded') },
      responses: { 201: json(linkSchema, 'The link'), ...problems(400) },
    }),
    async (context) => {
      const { name = 'instance', beside } = context.req.valid('json');
      const folder = beside === undefined ? keys.instances + randomUUID() : posix.dirname(checkInstanceKey(beside));
      const key = checkInstanceKey(`${folder}/${name}`);
      const url = new URL(await links.upload(key, linkSeconds), context.req.url).href;
      return context.json({ key, url, expiresAt: new Date(Date.now() + 1000 * linkSeconds).toISOString() }, 201);
    },
  );
}

import { STATUS_CODES } from 'node:http';
import { z } from '@hono/zod-openapi';
import { HTTPException } from 'hono/http-exception';
import { Conflict, NotFound } from '../jobs/errors.ts';
import { type Fault, InputError } from '../support/errors.ts';

const mostFaults = 200;

const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.number().int(),
    detail: z.string(),
    faults: z
      .array(
        z.object({
          table: z.string().optional(),
          row: z.number().int().optional().describe('counted from 0'),
          column: z.string().optional(),
          place: z.string().optional(),
          message: z.string(),
        }),
      )
      .optional(),
  })
  .openapi('Problem');

/** An error in the form of RFC 9457. */
export function problem(status: number, detail: string, faults?: Fault[]): Response {
  const body = { type: 'about:blank', title: STATUS_CODES[status], status, detail, faults };
  return new Response(JSON.stringify(body), { status, headers: { 'content-type': 'application/problem+json' } });
}

export function problemFor(error: unknown, onError?: (error: unknown) => void): Response {
  if (error instanceof NotFound) return problem(404, error.message);
  if (error instanceof Conflict) return problem(409, error.message);
  if (error instanceof InputError) return problem(400, error.message, error.faults.slice(0, mostFaults));
  if (error instanceof HTTPException) return problem(error.status, error.message);
  onError?.(error);
  return problem(500, "the request failed; the server's log says why");
}

type Content<Schema> = { description: string; content: { 'application/json': { schema: Schema } } };

/** Describes a JSON body of a route. */
export function json<Schema extends z.ZodType>(schema: Schema, description: string): Content<Schema> {
  return { description, content: { 'application/json': { schema } } };
}

/** Describes the errors of a route. */
export function problems(...statuses: number[]): Record<never, never> {
  const content = { 'application/problem+json': { schema: problemSchema } };
  return Object.fromEntries(statuses.map((status) => [status, { description: STATUS_CODES[status], content }]));
}

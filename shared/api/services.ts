import type { OpenAPIHono } from '@hono/zod-openapi';
import type { DeskServices } from '../jobs/services.ts';
import type { Tariff } from '../jobs/usage.ts';

export type Api = OpenAPIHono;

/** Addresses at which a client moves one object without credentials, for a number of seconds. */
export interface Links {
  upload(key: string, seconds: number): Promise<string>;
  download(key: string, seconds: number): Promise<string>;
}

export const linkSeconds = 900;

/** What a client may know of where it is. A server on a laptop has no bucket. */
export interface StackFacts {
  bucket?: string;
  region?: string;
  /** The most that one job may have. */
  workers?: number;
}

/** What the API needs from its platform. */
export interface ApiServices extends DeskServices {
  links: Links;
  place?: Pick<StackFacts, 'bucket' | 'region'>;
  /** For the estimates and cost caps of benchmarks. */
  tariff?: Tariff;
  /** Hears of errors that are not the client's fault. The client is told nothing of them. */
  onError?(error: unknown): void;
}

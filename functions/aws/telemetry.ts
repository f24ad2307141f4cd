import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics, MetricUnit } from '@aws-lambda-powertools/metrics';
import type { Context } from 'aws-lambda';
import { deployment } from './platform.ts';

export const logger = new Logger();
const metrics = new Metrics({ namespace: 'Lotfan', defaultDimensions: { stack: deployment.stack } });

export function count(metric: string, amount = 1): void {
  metrics.addMetric(metric, MetricUnit.Count, amount);
}

/** Puts the request's id on every log line of an invocation, and writes its metrics when it ends. */
export function observed<Event, Response>(
  handler: (event: Event) => Promise<Response>,
): (event: Event, context: Context) => Promise<Response> {
  return async (event, context) => {
    logger.addContext(context);
    try {
      return await handler(event);
    } finally {
      if (metrics.hasStoredMetrics()) metrics.publishStoredMetrics();
      logger.resetKeys();
    }
  };
}

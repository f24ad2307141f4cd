/** What a job has consumed. It misses what a killed function did after its last report. */
export interface Usage {
  /** The running time of orchestrators and workers together. */
  functionSeconds: number;
  gigabyteSeconds: number;
  invocations: number;
  storeReads: number;
  storeWrites: number;
  messages: number;
  /** An estimate at list prices; 0 on a laptop. */
  dollars: number;
}

/** A platform's memory sizes, and its prices in dollars. */
export interface Tariff {
  orchestratorGigabytes: number;
  workerGigabytes: number;
  perGigabyteSecond: number;
  perInvocation: number;
  perMessage: number;
}

export function noUsage(): Usage {
  return {
    functionSeconds: 0,
    gigabyteSeconds: 0,
    invocations: 0,
    storeReads: 0,
    storeWrites: 0,
    messages: 0,
    dollars: 0,
  };
}

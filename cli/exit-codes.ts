export const exitCodes = { plan: 0, failure: 1, badInput: 2, noPlan: 3 };

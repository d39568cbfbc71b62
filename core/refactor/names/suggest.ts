export const LEAST_CONFIDENCE = 0.5;

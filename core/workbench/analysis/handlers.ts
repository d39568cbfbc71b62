// Handles the requests for graphs, data flow and impact.
import type { AnalysisApi } from '../api/analysis.ts';
import type { Handlers } from '../handler.ts';

export const handlers: Handlers<AnalysisApi> = {};

// Handles the requests for reports.
import type { ReportsApi } from '../api/reports.ts';
import type { Handlers } from '../handler.ts';

export const handlers: Handlers<ReportsApi> = {};

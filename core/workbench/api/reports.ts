// Requests for reports. Each name starts with `reports.`.

export type ReportsApi = Record<never, never>;

// Requests for graphs, data flow and impact. Each name starts with `analysis.`.

export type AnalysisApi = Record<never, never>;

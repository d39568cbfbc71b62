// Requests for viewing, converting and comparing data. Each name starts with `data.`.

export type DataApi = Record<never, never>;

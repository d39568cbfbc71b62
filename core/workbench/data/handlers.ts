// Handles the requests for viewing, converting and comparing data.
import type { DataApi } from '../api/data.ts';
import type { Handlers } from '../handler.ts';

export const handlers: Handlers<DataApi> = {};

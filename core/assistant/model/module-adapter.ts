// Loads a user's own adapter, and checks what it returns.
import { pathToFileURL } from 'node:url';
import * as z from 'zod';
import type { AdapterFactory, AdapterSettings, ModelAdapter } from './adapter.ts';
import { modelFailure } from './failures.ts';

const replySchema = z.object({
  text: z.string(),
  ending: z.enum(['complete', 'truncated', 'refused']).optional(),
  toolCalls: z.array(z.object({ id: z.string(), name: z.string(), arguments: z.string() })).optional(),
  usage: z.object({ input: z.number(), output: z.number() }).optional(),
});

export async function loadAdapter(path: string, settings: AdapterSettings): Promise<ModelAdapter> {
  async function guarded<Result>(work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      signal?.throwIfAborted();
      const said = error instanceof z.ZodError ? z.prettifyError(error) : String(error);
      throw modelFailure(
        'model-adapter',
        `${path}: ${settings.apiKey ? said.replaceAll(settings.apiKey, '***') : said}`,
      );
    }
  }

  const adapter = await guarded(async () => {
    const module = (await import(pathToFileURL(path).href)) as { default: AdapterFactory };
    return module.default(settings);
  });
  return {
    complete: (request, options) =>
      guarded(async () => replySchema.parse(await adapter.complete(request, options)), options.signal),
    listModels: (signal) =>
      guarded(async () => z.array(z.string()).parse((await adapter.listModels?.(signal)) ?? []), signal),
  };
}

// Handles the requests that read and change settings.
import * as z from 'zod';
import type { Settings, SettingsApi } from '../api/index.ts';
import type { Context, Handlers } from '../handler.ts';
import { projectSettingsSchema, readProjectSettings, saveProjectSettings } from './project.ts';
import { readUserSettings, saveUserSettings, userSettingsSchema } from './user.ts';

function currentSettings(context: Context): Settings {
  return { project: context.hasFolder ? readProjectSettings(context.files) : undefined, user: readUserSettings() };
}

export const handlers: Handlers<SettingsApi> = {
  'settings.read': { lane: 'quick', params: z.object({}), run: (_, context) => currentSettings(context) },
  'settings.saveProject': {
    lane: 'quick',
    params: projectSettingsSchema,
    run(settings, context) {
      saveProjectSettings(context.files, settings);
      return currentSettings(context);
    },
  },
  'settings.saveUser': {
    lane: 'quick',
    params: userSettingsSchema,
    run(changes, context) {
      saveUserSettings(changes);
      return currentSettings(context);
    },
  },
};

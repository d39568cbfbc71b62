// The commands for the assistant.
import type { CommandModule } from '../frame.ts';

export const register: CommandModule['register'] = () => {};

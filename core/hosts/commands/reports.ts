// The commands for reports.
import type { CommandModule } from '../frame.ts';

export const register: CommandModule['register'] = () => {};

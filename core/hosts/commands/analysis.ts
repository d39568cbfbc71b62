// The commands for graphs, data flow and impact.
import type { CommandModule } from '../frame.ts';

export const register: CommandModule['register'] = () => {};

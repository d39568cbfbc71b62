// The commands for generating and running tests.
import type { CommandModule } from '../frame.ts';

export const register: CommandModule['register'] = () => {};

// The commands for running a program.
import type { CommandModule } from '../frame.ts';

export const register: CommandModule['register'] = () => {};

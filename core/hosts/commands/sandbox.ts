// The commands for jobs and transactions in the sandbox.
import type { CommandModule } from '../frame.ts';

export const register: CommandModule['register'] = () => {};

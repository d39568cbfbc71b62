// The commands for viewing, converting and comparing data.
import type { CommandModule } from '../frame.ts';

export const register: CommandModule['register'] = () => {};

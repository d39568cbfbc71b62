// The commands for names, refactorings and patches.
import type { CommandModule } from '../frame.ts';

export const register: CommandModule['register'] = () => {};

// What the settings feature adds to the window.
import type { Contribution } from '../frame/contribution.tsx';

export const contribution: Contribution = {};

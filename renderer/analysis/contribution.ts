// What the analysis feature adds to the window.
import type { Contribution } from '../frame/contribution.tsx';

export const contribution: Contribution = {};

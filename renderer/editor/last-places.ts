// Where the cursor last was in each file, so that reopening it carries on from there.
import { create } from 'zustand';
import type { Place } from '../state/navigation.ts';

export type LastPlaces = Readonly<Partial<Record<string, Place>>>;

export const useLastPlaces = create<LastPlaces>(() => ({}));

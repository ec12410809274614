import type { Driver } from './driver.ts';

export const unsteady: Driver = () => undefined;

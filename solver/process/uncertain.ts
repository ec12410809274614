import type { Driver } from './driver.ts';

export const uncertain: Driver = () => undefined;

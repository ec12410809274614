import type { Driver } from './driver.ts';

export const fieldDesign: Driver = () => undefined;
